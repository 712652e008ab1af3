import { LRUCache } from "lru-cache";
import type { ResponseCacheConfig } from "../config/sections/response-cache.js";
import type { Contents } from "../engine/compiled/contents.js";
import type { Around, PlannedRun } from "../engine/compiled/planned-run.js";
import type { Answer } from "../engine/engine.js";
import type { JsonObject } from "../json.js";
import type { Feature } from "../pipeline/feature.js";
import type { RequestContext } from "../request-context.js";
import { isMultipartForm } from "../server/media-types.js";
import type { Intercept } from "../subgraphs/request.js";
import { Flight } from "./flight.js";
import { cacheKeyOf } from "./key.js";
import { type Allowance, allowanceOf } from "./lifetime.js";
import type { Entry, Moment, Store } from "./store.js";
import { tagsOfMutation, tagsOfQuery } from "./tags.js";

export const lookupResults = ["hit", "miss", "bypass"] as const;
export type LookupResult = (typeof lookupResults)[number];

const RESULT_HEADER = "x-graphweld-cache";
const MAX_UNSTORABLE_KEYS = 10_000;

type Next = Parameters<Around>[1];

export interface CacheOptions {
  readonly config: ResponseCacheConfig;
  readonly store: Store;
  /** Stands for the parts of gateway.yaml that can change an answer. */
  readonly setup: string;
  /** Those that a subgraph request passes on its way here. */
  readonly features: readonly Feature[];
  readonly count: (result: LookupResult) => void;
}

interface Miss {
  readonly key: string;
  readonly contents: Contents;
  readonly since: Moment;
}

/** Answers queries from the store or fills it, and invalidates what mutations return. */
export class ResponseCache {
  readonly #options: CacheOptions;
  readonly #allowances = new WeakMap<Contents, Allowance>();
  readonly #byKey = new Map<string, { flight: Flight; landed: Promise<unknown> }>();
  readonly #byClient = new WeakMap<RequestContext, Flight>();
  /** The last answer to each of these could not be stored, so their clients do not wait for each other. */
  readonly #unstorable = new LRUCache<string, true>({ max: MAX_UNSTORABLE_KEYS });

  constructor(options: CacheOptions) {
    this.#options = options;
  }

  readonly around: Around = (run, next) => {
    const { kind, contents } = run.plan;
    if (!contents) return next(run);
    return kind === "mutation" ? this.#mutate(run, contents, next) : this.#query(run, contents, next);
  };

  readonly intercept: Intercept = ({ name }, request, send) =>
    this.#byClient.get(request.context)?.send(name, request, send) ?? send(request);

  async #mutate(run: PlannedRun, contents: Contents, next: Next): Promise<Answer> {
    let data: JsonObject | undefined;
    let isUncertain = false;
    try {
      return await next({
        ...run,
        onData(merged) {
          data = merged;
        },
        async send(step, body) {
          const sent = await run.send(step, body);
          if (!sent.ok && step.kind === "mutation") isUncertain = true;
          return sent;
        },
      });
    } finally {
      const tags = tagsOfMutation(contents, isUncertain ? undefined : data);
      if (tags.length > 0) await this.#options.store.invalidate(tags);
    }
  }

  async #query(run: PlannedRun, contents: Contents, next: Next): Promise<Answer> {
    const { store, setup, features } = this.#options;
    const { context } = run;
    // No key can hold a file.
    const hasFiles = isMultipartForm(context.headers["content-type"]);
    const isWorthIt = !hasFiles && contents.root.children.size > 0 && this.#allowanceOf(contents).limitMs > 0;
    const key = isWorthIt ? await cacheKeyOf(run, setup, features) : undefined;
    if (key === undefined) return this.#marked("bypass", await next(run));

    let found = await store.read(key);
    // Those who wait get the answer from the store, so only what could be stored is shared. If an invalidation or an
    // error has spoilt the first fetch, they share one more.
    for (let round = 0; round < 2 && found && !found.entry && !context.cancellation.cancelled; round++) {
      const ahead = this.#unstorable.has(key) ? undefined : this.#byKey.get(key);
      if (!ahead) break;
      ahead.flight.join(context);
      await ahead.landed;
      found = await store.read(key);
    }
    if (found?.entry) return this.#hit(found.entry, context);
    if (!found || context.cancellation.cancelled) return this.#marked("bypass", await next(run));
    return this.#marked("miss", await this.#lead(run, { key, contents, since: found.now }, next));
  }

  #lead(run: PlannedRun, miss: Miss, next: Next): Promise<Answer> {
    const flight = new Flight(run.context, this.#allowanceOf(miss.contents));
    this.#byClient.set(run.context, flight);
    const answering = this.#fill(flight, run, miss, next).finally(() => {
      this.#byClient.delete(run.context);
      if (this.#byKey.get(miss.key)?.flight === flight) this.#byKey.delete(miss.key);
    });
    this.#byKey.set(miss.key, { flight, landed: answering.catch(() => undefined) });
    return answering;
  }

  async #fill(flight: Flight, run: PlannedRun, { key, contents, since }: Miss, next: Next): Promise<Answer> {
    const { store, features, config } = this.#options;
    const { answer, data, ttlMs } = await flight.run(run, next);
    const body = typeof answer.body === "string" ? Buffer.from(answer.body) : answer.body;
    const gathered = features.flatMap((feature) =>
      feature.gathered ? (feature.gathered.save(run.context) ?? []) : "",
    );
    if (flight.isForbidden || gathered.length < features.length || body.length > config.max_entry_bytes) {
      this.#unstorable.set(key, true);
    } else if (data) {
      this.#unstorable.delete(key);
      const terms = { ttlMs, since, tags: tagsOfQuery(contents, data) };
      await store.write(key, { body, gathered, storedAt: Date.now() }, terms);
    }
    return answer;
  }

  #hit({ body, gathered, storedAt }: Entry, context: RequestContext): Answer {
    for (const [index, feature] of this.#options.features.entries())
      feature.gathered?.restore(context, gathered[index] ?? "");
    const age = Math.max(0, Math.floor((Date.now() - storedAt) / 1000));
    return this.#marked("hit", { kind: "executed", body, headers: ["age", `${age}`] });
  }

  #marked(result: LookupResult, answer: Answer): Answer {
    this.#options.count(result);
    return { ...answer, headers: [...(answer.headers ?? []), RESULT_HEADER, result] };
  }

  #allowanceOf(contents: Contents): Allowance {
    const allowance = this.#allowances.get(contents) ?? allowanceOf(contents.root, this.#options.config);
    this.#allowances.set(contents, allowance);
    return allowance;
  }
}
