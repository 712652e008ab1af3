import { Cancellation, type RequestContext } from "../../../request-context.js";
import type { SubgraphReply } from "../../../subgraphs/exchange.js";
import type { Upstream } from "../../../subgraphs/subscriptions/upstream.js";
import type { Log } from "../../../telemetry/log.js";
import type { Answer, OperationRequest } from "../../engine.js";
import type { StreamEnd } from "../../stream.js";
import type { HeldVersion } from "../../versioned-engine.js";
import { failedAtSubgraph, interrupted, lostSubgraph, refusedByVersion } from "./endings.js";
import type { PlannedSubscription } from "./planned-subscription.js";

/** What a subscription needs of its engine. */
export interface SubscriptionHost {
  live(): HeldVersion | undefined;
  /** Each adds and removes itself. */
  readonly open: Set<Subscription>;
  readonly log: Log;
}

/** One upstream, and the plan for its events. It holds that plan's version. */
interface Source {
  readonly upstream: Upstream;
  readonly passEvent: NonNullable<SubgraphReply["passEvent"]>;
  planned: PlannedSubscription;
  version: HeldVersion;
}

function rebind(source: Source, planned: PlannedSubscription, version: HeldVersion): void {
  version.hold();
  source.version.release();
  source.planned = planned;
  source.version = version;
}

/** One client's subscription, from version to version. */
export class Subscription {
  readonly #host: SubscriptionHost;
  readonly #request: OperationRequest;
  readonly #context: RequestContext;
  /** The last is the current one. Those before it have been replaced, and still have events to give. */
  readonly #sources: Source[] = [];
  /** One for each event and each opening, because listeners would pile up on the context's. */
  readonly #work = new Set<Cancellation>();
  #following: Promise<void> | undefined;
  #isClosed = false;
  #end: StreamEnd | undefined;

  constructor(host: SubscriptionHost, request: OperationRequest, context: RequestContext) {
    this.#host = host;
    this.#request = request;
    this.#context = context;
    host.open.add(this);
    context.cancellation.onCancel(() => this.close());
    if (context.cancellation.cancelled) this.close();
  }

  /** The caller holds the version meanwhile. When no stream opens, the answer is a whole one. */
  async start(planned: PlannedSubscription, version: HeldVersion): Promise<Answer> {
    try {
      const result = await this.#open(planned, version);
      if (result) return { kind: "executed", body: await this.#run((work) => planned.complete(result, work)) };
    } finally {
      if (this.#sources.length === 0) this.close();
    }
    this.follow();
    return { kind: "executed", body: "", stream: { kind: "subscription", parts: this.#events() } };
  }

  /** Moves to the live version. Events wait until that is done. */
  follow(): void {
    const current = this.#sources.at(-1);
    const version = this.#host.live();
    if (this.#following || !current || !version || current.version === version) return;
    version.hold();
    this.#following = this.#moveTo(version, current)
      .catch((err) => {
        this.#host.log.error({ err, requestId: this.#context.requestId }, "A subscription failed in a reload.");
        this.close(interrupted("The subscription could not move to the new schema."));
      })
      .then(() => {
        version.release();
        this.#following = undefined;
        this.follow();
      });
  }

  /** Frees all that it holds. The stream then throws `end`, or completes without one. */
  close(end?: StreamEnd): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#end = end;
    this.#host.open.delete(this);
    for (const work of this.#work) work.cancel();
    for (const { upstream, version } of this.#sources.splice(0)) {
      upstream.abandon();
      version.release();
    }
  }

  async #run<Value>(job: (cancellation: Cancellation) => Promise<Value>): Promise<Value> {
    const work = new Cancellation();
    if (this.#isClosed) work.cancel();
    this.#work.add(work);
    return job(work).finally(() => this.#work.delete(work));
  }

  /** Adds a source, or else gives what came in place of a stream. */
  async #open(planned: PlannedSubscription, version: HeldVersion) {
    const { result, upstream } = await this.#run(planned.open);
    if (!result.ok || !result.passEvent) return result;
    if (this.#isClosed) upstream.abandon();
    else {
      version.hold();
      this.#sources.push({ upstream, passEvent: result.passEvent, planned, version });
    }
    return undefined;
  }

  async #moveTo(version: HeldVersion, current: Source): Promise<void> {
    const { subscription: planned, ...answer } = await version.execute(this.#request, this.#context);
    if (this.#isClosed) return;
    if (!planned) return this.close(refusedByVersion(answer));
    if (planned.upstreamKey === current.planned.upstreamKey) rebind(current, planned, version);
    else {
      const refusal = await this.#open(planned, version);
      if (refusal && !refusal.ok && refusal.kind !== "cancelled") this.#warn(planned, refusal.cause);
      if (refusal) return this.close(interrupted(`Subgraph ${planned.subgraph} did not take the subscription again.`));
      current.upstream.finish();
    }
    // An old plan fits its own events best, but must not show what the new one denies.
    const replaced = this.#sources.slice(0, -1);
    if (replaced.length > 0 && planned.deniesFields()) for (const source of replaced) rebind(source, planned, version);
  }

  #warn({ subgraph }: PlannedSubscription, cause: string, code = "SUBSCRIPTION_INTERRUPTED"): void {
    const { requestId } = this.#context;
    this.#host.log.warn({ code, subgraph, cause, requestId }, `A subscription to subgraph ${subgraph} has ended.`);
  }

  async #complete({ planned, version, passEvent }: Source, body: Buffer): Promise<string | Buffer> {
    version.hold();
    try {
      const event = await passEvent({ ok: true, status: 200, headers: {}, body });
      return await this.#run((work) => planned.complete(event, work));
    } finally {
      version.release();
    }
  }

  async *#events(): AsyncGenerator<string | Buffer> {
    try {
      for (let [source] = this.#sources; source; [source] = this.#sources) {
        const next = await source.upstream.next();
        while (this.#following && !this.#isClosed) await this.#following;
        if (this.#isClosed) break;
        if (Buffer.isBuffer(next)) {
          const response = await this.#complete(source, next);
          if (!this.#isClosed) yield response;
        } else if (next.kind === "complete") this.#sources.shift()?.version.release();
        else if (next.kind === "error") {
          this.close(failedAtSubgraph(await this.#complete(source, next.body), source.planned.subgraph));
        } else {
          const end = lostSubgraph(next.kind, source.planned.subgraph);
          this.#warn(source.planned, next.cause, end.code);
          this.close(end);
        }
      }
      if (this.#end) throw this.#end;
    } finally {
      this.close();
    }
  }
}
