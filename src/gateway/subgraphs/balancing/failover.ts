import { type Call, countDown, isUnavailable, pause } from "../call.js";
import type { SubgraphResult } from "../request.js";
import type { Route, RouteOptions } from "../route.js";
import { targetOf } from "../target.js";
import { type Member, Members } from "./members.js";

/** A query that crashes its server must not be handed to every other one. */
const MAX_DELIVERIES = 2;

/** How long a target has to accept a connection while there is another to try. */
const MAX_CONNECT_MS = 2000;

const noTargets: SubgraphResult = {
  ok: false,
  kind: "unreachable",
  cause: "DNS has given no address for it",
  lost: "unsent",
};

async function sendWithFailover(members: Members, remaining: () => Call): Promise<SubgraphResult> {
  const tried: Member[] = [];
  let result = noTargets;
  let deliveries = 0;
  for (let member = members.next(); member; member = members.next(tried)) {
    const call = remaining();
    tried.push(member);
    const connectMs = tried.length < members.size ? Math.min(MAX_CONNECT_MS, call.timeoutMs >> 1) : undefined;
    result = await members.send(member, call, connectMs);
    if (result.ok || result.lost !== "unsent") deliveries += 1;
    const mayGoOn = isUnavailable(result) && deliveries < (call.isMutation ? 1 : MAX_DELIVERIES);
    if (!mayGoOn || remaining().timeoutMs === 0) break;
  }
  return result;
}

/** Spreads requests over a subgraph's URLs, or over the addresses that DNS gives for them. */
export function balancedRoute(options: RouteOptions): Route {
  const { url, urls = [url], transport } = options.endpoint;
  const { tls, discovery } = transport ?? {};
  const members = new Members(options);
  const closing = new AbortController();
  let firstLookup: Promise<void> | undefined;
  if (discovery) {
    firstLookup = import("./discovery.js").then(async ({ discover }) => {
      await discover(discovery, options, (listings) => members.replace(listings), closing.signal);
      firstLookup = undefined;
    });
  } else {
    members.replace(urls.map((each) => ({ target: targetOf(each, tls), priority: 0, weight: 1 })));
  }

  return {
    async send(call) {
      const remaining = countDown(call);
      if (firstLookup) await pause(call.timeoutMs, call, firstLookup);
      return sendWithFailover(members, remaining);
    },
    async target(tried) {
      await firstLookup;
      return members.next(members.at(tried))?.listing.target;
    },
    close() {
      closing.abort();
      members.replace([]);
    },
  };
}
