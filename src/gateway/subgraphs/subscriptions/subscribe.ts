import type { Step } from "../../engine/compiled/plan.js";
import type { Cancellation, RequestContext } from "../../request-context.js";
import { pause } from "../call.js";
import type { SubgraphClient } from "../client.js";
import type { OutgoingRequest, SubgraphResult } from "../request.js";
import type { Target } from "../target.js";
import { DEFAULT_KEEP_ALIVE_MS, DEFAULT_MAX_RESPONSE_BYTES } from "../transport-settings.js";
import { failure } from "./transport.js";
import { Upstream } from "./upstream.js";

const transports = { websocket: () => import("./websocket.js"), sse: () => import("./sse.js") };

export interface Subscribing {
  readonly step: Step;
  readonly body: string;
  readonly context: RequestContext;
  /** Gives up the attempt. */
  readonly cancellation: Cancellation;
}

export interface Subscribed {
  /** As the features left it. Without `passEvent` there is no stream, and this is the whole answer. */
  readonly result: SubgraphResult;
  readonly upstream: Upstream;
}

/** Opens a subscription through the features that stand before every subgraph request. */
export async function subscribe(client: SubgraphClient, subscribing: Subscribing): Promise<Subscribed> {
  const { timeoutMs, transport } = client.endpoint;
  const { protocol = "websocket", path, keepAliveMs = DEFAULT_KEEP_ALIVE_MS } = transport?.subscriptions ?? {};
  const maxBytes = transport?.maxResponseBytes ?? DEFAULT_MAX_RESPONSE_BYTES;
  const { cancellation } = subscribing;
  let upstream = new Upstream();
  cancellation.onCancel(() => upstream.abandon());

  async function openStream({ headers, body }: OutgoingRequest): Promise<SubgraphResult> {
    const { connect } = await transports[protocol]();
    const deadline = performance.now() + timeoutMs;
    const timeLeft = () => Math.max(1, Math.ceil(deadline - performance.now()));
    const tried: Target[] = [];
    let result: SubgraphResult = failure("unreachable", "it has no address");
    while (!result.ok && result.kind === "unreachable") {
      const finding = client.target(tried);
      const found = await Promise.race([finding, pause(timeLeft(), subscribing, finding)]);
      if (cancellation.cancelled) return failure("cancelled", "the client went away");
      if (!found) break;
      tried.push(found);
      const call = { target: { ...found, path: path ?? found.path }, headers, body, maxBytes, keepAliveMs };
      upstream = new Upstream();
      result = await upstream.open(connect, call, timeLeft());
    }
    return result;
  }

  let result: SubgraphResult | undefined;
  try {
    result = await client.send({ ...subscribing, isMutation: false, cancellable: true, openStream });
    return { result, upstream };
  } finally {
    if (!result?.ok || !result.passEvent) upstream.abandon();
  }
}
