import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { rounded } from "../../exact-json.js";
import type { JsonObject } from "../../json.js";
import type { Outline } from "../../supergraph/outline.js";
import type { Answer } from "../engine.js";
import type { OperationLimits } from "../operation-limits.js";
import { ByteCache } from "./byte-cache.js";
import type { InputTypes, OperationSummary, OperationText, Plan, PlanRequest } from "./plan.js";
import type { Loaded, Prepared } from "./planner/service.js";
import type { PlannerThread, PlannerThreads } from "./planner-thread.js";
import { allFit } from "./run/variables.js";

/** A new version plans this many of the old one's operations before it goes live, if it can in this time. */
const WARM_PLANS = 200;
const WARM_MS = 5000;

export interface CompiledOptions {
  readonly limits: OperationLimits;
  readonly cacheBytes: number;
}

type CachedPlan = Prepared<Plan> & { readonly request: PlanRequest; uses: number };

const textKey = ({ query, operationName }: OperationText) =>
  operationName === undefined ? `-${query}` : `${JSON.stringify(operationName)}${query}`;

function planKey(request: PlanRequest): string {
  const { values, labels, rights, defers } = request;
  return values.size + labels.length + rights.length === 0 && !defers
    ? textKey(request)
    : JSON.stringify([[...values], labels, rights, defers]) + textKey(request);
}

let lastId = 0;

/** One version of the supergraph, as the serving thread has it: its cached plans, and a way to get more. */
export class CompiledGraph {
  readonly #id = ++lastId;
  readonly #supergraphSdl: string;
  readonly #threads: PlannerThreads;
  readonly #limits: OperationLimits;
  readonly #summaries: ByteCache<Prepared<OperationSummary>>;
  readonly #plans: ByteCache<CachedPlan>;
  #thread: PlannerThread;
  #inputTypes: InputTypes = new Map();
  #isDisposed = false;

  constructor(supergraphSdl: string, threads: PlannerThreads, { limits, cacheBytes }: CompiledOptions) {
    this.#supergraphSdl = supergraphSdl;
    this.#threads = threads;
    this.#limits = limits;
    this.#summaries = new ByteCache(Math.ceil(cacheBytes / 4));
    this.#plans = new ByteCache(Math.ceil((cacheBytes * 3) / 4));
    this.#thread = threads.acquire(supergraphSdl);
  }

  /** Rejects when the supergraph is invalid. Unless it succeeds, the graph is disposed of. */
  async load(): Promise<Outcome<Outline>> {
    const loaded = await this.#loadIntoThread().catch((error) => {
      this.dispose();
      throw error;
    });
    if (!loaded.ok) {
      this.dispose();
      return loaded;
    }
    this.#inputTypes = loaded.value.inputTypes;
    return succeed(loaded.value.outline, loaded.diagnostics);
  }

  /** Validates an operation. The answer comes at once when it is cached. */
  summarize({ query, operationName }: OperationText): Prepared<OperationSummary> | Promise<Prepared<OperationSummary>> {
    const key = textKey({ query, operationName });
    return (
      this.#summaries.get(key) ??
      this.#summaries.make(key, () => this.#liveThread().call("summarize", this.#id, { query, operationName }))
    );
  }

  /** Undefined when the variables fit. */
  refuseVariables(
    { query, operationName }: OperationText,
    summary: OperationSummary,
    variables: JsonObject,
  ): Promise<Answer> | undefined {
    if (allFit(variables, summary.variables, this.#inputTypes)) return undefined;
    return this.#liveThread().call("explainVariables", this.#id, { query, operationName }, rounded(variables));
  }

  plan(
    { query, operationName }: OperationText,
    summary: OperationSummary,
    variables: JsonObject,
    { labels, rights, defers }: Pick<PlanRequest, "labels" | "rights" | "defers">,
  ): Prepared<Plan> | Promise<Prepared<Plan>> {
    const values = new Map<string, unknown>();
    for (const name of summary.planVariables) if (Object.hasOwn(variables, name)) values.set(name, variables[name]);
    const request = { query, operationName, values, labels, rights, defers };
    const cached = this.#plans.get(planKey(request));
    if (!cached) return this.#makePlan(request, 1);
    cached.uses += 1;
    return cached;
  }

  /** Plans the operations that the previous version ran most. Their counts halve, so that old favourites fade. */
  async warmUp(previous: CompiledGraph): Promise<void> {
    const deadline = performance.now() + WARM_MS;
    const favourites = previous.#plans
      .values()
      .filter((plan) => "value" in plan)
      .sort((a, b) => b.uses - a.uses);
    for (const { request, uses } of favourites.slice(0, WARM_PLANS)) {
      if (this.#isDisposed || performance.now() > deadline) return;
      if ("value" in (await this.summarize(request))) await this.#makePlan(request, uses / 2);
    }
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#thread.call("unload", this.#id).catch(() => undefined);
    this.#thread.release();
  }

  #makePlan(request: PlanRequest, uses: number): Promise<CachedPlan> {
    return this.#plans.make(planKey(request), async () => ({
      ...(await this.#liveThread().call("plan", this.#id, request)),
      request,
      uses,
    }));
  }

  #loadIntoThread(): Promise<Outcome<Loaded>> {
    return this.#thread.call("load", this.#id, this.#supergraphSdl, this.#limits);
  }

  /** A thread dies when an operation takes all its memory. The next one answers calls in order, so the load comes first. */
  #liveThread(): PlannerThread {
    if (!this.#thread.isAlive && !this.#isDisposed) {
      this.#thread = this.#threads.acquire(this.#supergraphSdl);
      this.#loadIntoThread().catch(() => undefined);
    }
    return this.#thread;
  }
}
