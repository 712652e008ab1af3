import type { GraphQLFormattedError } from "graphql";
import type { JsonObject } from "../../json.js";
import type { SubgraphResponse } from "../response.js";
import {
  asksFor,
  atValue,
  type Found,
  type Item,
  requestFor,
  type ServiceResponse,
  settle,
  takeResponse,
} from "./calls.js";
import { fingerprintOf, type KeyValues } from "./keys.js";
import type { GraphqlRequest, Operation } from "./operation.js";
import type { CallSite } from "./shape.js";

/** The most requests that one subgraph request has open at the service. */
const CONCURRENCY = 6;
/** The most requests that one batch may add to save entities from another's error. */
const MAX_RETRIES = 12;

/** A request that got no GraphQL response. */
export interface Lost {
  readonly ok: false;
  /** What a client may be told. It is called at most once, and only when other requests were answered. */
  describe(): GraphQLFormattedError;
}

/** Sends one ordinary request to the service. It never rejects. */
export type Send<Failure extends Lost> = (
  request: GraphqlRequest,
  isMutation: boolean,
) => Promise<ServiceResponse | Failure>;

/** The calls that can be made now, which go to the service together. */
export class Round<Failure extends Lost> {
  readonly unplaced: GraphQLFormattedError[] = [];
  readonly #operation: Operation;
  readonly #variables: JsonObject;
  readonly #send: Send<Failure>;
  readonly #items = new Map<CallSite, Map<string, Item>>();
  readonly #byEntity = new Map<object, Item[]>();
  readonly #failed: { readonly items: readonly Item[]; readonly result: SubgraphResponse | Failure }[] = [];
  #wasAnswered = false;

  constructor(operation: Operation, variables: JsonObject, send: Send<Failure>) {
    this.#operation = operation;
    this.#variables = variables;
    this.#send = send;
  }

  get isEmpty(): boolean {
    return this.#byEntity.size === 0;
  }

  /** The first failure, when no request had anything else. */
  get totalFailure(): SubgraphResponse | Failure | undefined {
    return this.#wasAnswered ? undefined : this.#failed[0]?.result;
  }

  want(entity: object, site: CallSite, keys: KeyValues, take: (found: Found) => void): void {
    const items = this.#items.get(site) ?? new Map<string, Item>();
    this.#items.set(site, items);
    const fingerprint = fingerprintOf(keys);
    if (items.get(fingerprint)?.waiting.push(take)) return;
    const item = { site, keys, waiting: [take] };
    items.set(fingerprint, item);
    if (!this.#byEntity.get(entity)?.push(item)) this.#byEntity.set(entity, [item]);
  }

  async run(): Promise<void> {
    const { batchSize } = this.#operation.dictionary;
    const entities = [...this.#byEntity.values()];
    let next = 0;
    const work = async () => {
      while (next < entities.length) {
        next += batchSize;
        await this.#ask(entities.slice(next - batchSize, next).flat(), { retries: MAX_RETRIES });
      }
    };
    await Promise.all(Array.from({ length: CONCURRENCY }, work));
  }

  /** Gives the entities of each failed request its error. */
  reportFailures(): void {
    for (const { items, result } of this.#failed) {
      const errors = (result.ok ? (result.errors ?? []).slice(0, 1) : [result.describe()]).map(atValue);
      for (const item of items) settle(item, { value: null, errors });
    }
  }

  async #ask(items: readonly Item[], budget: { retries: number }): Promise<void> {
    const asks = asksFor(this.#operation, items);
    const result = await this.#send(requestFor(this.#operation, this.#variables, asks), false);
    const left = result.ok ? takeResponse(this.#operation, asks, result) : undefined;
    if (!left) return void this.#failed.push({ items, result });
    this.#wasAnswered = true;
    this.unplaced.push(...left.unplaced);
    // The largest group has most to gain from what is left of the budget.
    for (const { items: group, cause } of left.retries.sort((a, b) => b.items.length - a.items.length)) {
      if (group.length === 0) continue;
      if (budget.retries-- > 0) await this.#ask(group, budget);
      else for (const item of group) settle(item, { value: null, errors: [atValue(cause)] });
    }
  }
}
