import type { PlannedRun } from "../engine/compiled/planned-run.js";
import type { Answer } from "../engine/engine.js";
import { hasErrors } from "../has-errors.js";
import type { JsonObject } from "../json.js";
import { Cancellation, type RequestContext } from "../request-context.js";
import type { OutgoingRequest, SubgraphResult } from "../subgraphs/request.js";
import { type Allowance, lifetimeOf } from "./lifetime.js";

/** One fetch of a query's answer, for all the clients that wait for it. It is cancelled when the last has left. */
export class Flight {
  readonly #allowance: Allowance;
  /** The first client's, but for its leaving. */
  readonly #context: RequestContext;
  readonly #heard = new Set<string>();
  #clients = 0;
  /** By `performance.now()`. */
  #expiresAt = Infinity;
  #isForbidden = false;
  #hasFailed = false;

  constructor(context: RequestContext, allowance: Allowance) {
    this.#allowance = allowance;
    this.#context = { ...context, cancellation: new Cancellation() };
    this.join(context);
  }

  /** Whether a subgraph or the config has ruled out storing, as they are likely to again. */
  get isForbidden(): boolean {
    return this.#isForbidden;
  }

  join({ cancellation }: RequestContext): void {
    this.#clients += 1;
    cancellation.onCancel(() => {
      if (--this.#clients === 0) this.#context.cancellation.cancel();
    });
  }

  async send(
    subgraph: string,
    request: OutgoingRequest,
    send: (request: OutgoingRequest) => Promise<SubgraphResult>,
  ): Promise<SubgraphResult> {
    // The context stays the client's own, because the intercepts that follow find their state by it.
    const result = await send({ ...request, cancellation: this.#context.cancellation });
    this.#heard.add(subgraph);
    // A header rule may give every client one credential, which sets nobody apart.
    const isPersonal = Boolean(this.#context.headers.authorization);
    if (!result.ok || result.status !== 200) this.#hasFailed = true;
    else this.#limit(lifetimeOf(result.headers, isPersonal));
    return result;
  }

  /** `data` is undefined when the answer may not be stored. */
  async run(
    run: PlannedRun,
    next: (run: PlannedRun) => Promise<Answer>,
  ): Promise<{ answer: Answer; data: JsonObject | undefined; ttlMs: number }> {
    let data: JsonObject | undefined;
    const answer = await next({
      ...run,
      context: this.#context,
      onData(merged) {
        data = merged;
      },
      send: async (step, body) => {
        const sent = await run.send(step, body);
        if (!sent.ok || sent.errors?.length) this.#hasFailed = true;
        // A plugin has answered in the subgraph's place.
        if (!this.#heard.has(step.subgraph)) this.#limit(undefined);
        return sent;
      },
    });
    const ttlMs = Math.floor(Math.min(this.#allowance.limitMs, this.#expiresAt - performance.now()));
    const isSound = !this.#hasFailed && !this.#context.cancellation.cancelled && !hasErrors(answer.body);
    return { answer, ttlMs, data: isSound && ttlMs > 0 ? data : undefined };
  }

  #limit(lifetimeMs = this.#allowance.isComplete ? Infinity : 0): void {
    this.#expiresAt = Math.min(this.#expiresAt, performance.now() + lifetimeMs);
    if (lifetimeMs === 0) this.#isForbidden = true;
  }
}
