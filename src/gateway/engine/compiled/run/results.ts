import type { GraphQLFormattedError } from "graphql";
import { isJsonObject, type JsonObject } from "../../../json.js";
import type { SubgraphResponse } from "../../../subgraphs/response.js";
import type { Fetch, Plan } from "../plan.js";
import type { Batch } from "./batches.js";
import { type Fault, Faults, keysAlong, lossBy, malformed, type Step } from "./faults.js";
import { mergeObject, undoAliases } from "./merge.js";
import { entitiesKey } from "./request-body.js";
import type { SharedValues } from "./write.js";

interface SubgraphError {
  readonly fault: Fault;
  readonly path: readonly Step[];
}

const NO_ERRORS: readonly SubgraphError[] = [];

function errorsOf(subgraph: string, errors: readonly GraphQLFormattedError[] | undefined): readonly SubgraphError[] {
  return (
    errors?.map(({ message, path = [], extensions }) => ({
      path,
      fault: {
        message: message || `Subgraph ${subgraph} gave an error without a message.`,
        extensions: { code: "DOWNSTREAM_SERVICE_ERROR", ...extensions, serviceName: subgraph },
      },
    })) ?? NO_ERRORS
  );
}

/** What the subgraphs have answered so far, merged into one tree with its errors beside it. */
export class Results {
  readonly data: JsonObject = {};
  readonly faults = new Faults();
  readonly shared: SharedValues = new Map();
  readonly #plan: Plan;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  lose(fetch: Fetch, targets: Iterable<JsonObject>, fault: Fault, isQuiet = false): void {
    const marks = [lossBy(fault, isQuiet)];
    for (const target of targets) this.faults.lose(target, fetch.outputs, marks);
  }

  loseBatch({ fetch, entities }: Batch, fault: Fault): void {
    for (const targets of entities.values()) this.lose(fetch, targets, fault);
  }

  takeRoot(subgraph: string, fetch: Fetch, targets: readonly JsonObject[], { data, errors }: SubgraphResponse): void {
    const all = errorsOf(subgraph, errors);
    const placed = all.filter(({ path }) => keysAlong(path, fetch.outputs).length > 0);
    const cause = data || placed.length > 0 ? undefined : all[0];
    if (cause) this.lose(fetch, targets, cause.fault);
    else this.#take(fetch, targets, data, placed);
    this.#leaveUnplaced(all, new Set(cause ? [cause] : placed));
  }

  takeEntities(subgraph: string, batches: readonly Batch[], { data, errors }: SubgraphResponse): void {
    const all = errorsOf(subgraph, errors);
    const used = new Set<SubgraphError>();
    for (const [position, batch] of batches.entries()) {
      const key = entitiesKey(position, batches.length);
      const list = data?.[key];
      if (Array.isArray(list) && list.length === batch.entities.size) {
        this.#takeBatch(
          subgraph,
          batch,
          list,
          all.filter(({ path }) => path[0] === key),
          used,
        );
        continue;
      }
      // A list of another length cannot be matched with the entities at all.
      const cause = Array.isArray(list) ? undefined : (all.find(({ path }) => path[0] === key) ?? all[0]);
      if (cause) used.add(cause);
      this.loseBatch(
        batch,
        cause?.fault ??
          malformed(subgraph, Array.isArray(list) ? "the wrong number of entities" : "no list of entities"),
      );
    }
    this.#leaveUnplaced(all, used);
  }

  #takeBatch(
    subgraph: string,
    { fetch, entities }: Batch,
    list: readonly unknown[],
    errors: readonly SubgraphError[],
    used: Set<SubgraphError>,
  ): void {
    const byEntity = new Map<Step | undefined, SubgraphError[]>();
    for (const error of errors) {
      const [, position, ...path] = error.path;
      if (typeof position !== "number" || !(position in list)) continue;
      used.add(error);
      if (!byEntity.get(position)?.push({ ...error, path })) byEntity.set(position, [{ ...error, path }]);
    }
    let position = 0;
    for (const targets of entities.values()) {
      const entity = list[position];
      const own = byEntity.size > 0 ? byEntity.get(position) : undefined;
      if (entity !== null && !isJsonObject(entity))
        this.lose(fetch, targets, malformed(subgraph, "an entity that is not an object"));
      this.#take(fetch, targets, isJsonObject(entity) ? entity : undefined, own ?? NO_ERRORS);
      position += 1;
    }
  }

  #take(
    fetch: Fetch,
    targets: readonly JsonObject[],
    source: JsonObject | undefined,
    errors: readonly SubgraphError[],
  ): void {
    if (source) this.#merge(fetch, targets, source);
    for (const { fault, path } of errors) {
      const keys = keysAlong(path, fetch.outputs);
      for (const target of targets) this.faults.place(target, keys, fault);
      if (!source) this.lose(fetch, targets, fault, keys.length === 0);
    }
  }

  /** Every position of an entity gets the very same values, so that what lies below is fetched and written once. */
  #merge({ outputs, hasAliasedOutputs }: Fetch, targets: readonly JsonObject[], source: JsonObject): void {
    const { interfaceObjects, hasContexts } = this.#plan;
    if (hasAliasedOutputs) undoAliases(source, outputs, interfaceObjects);
    const isRepeated = targets.length > 1;
    // What `@fromContext` gives depends on the position, so there nothing is shared.
    for (const target of targets)
      mergeObject(target, isRepeated && hasContexts ? structuredClone(source) : source, outputs, interfaceObjects);
    if (!isRepeated || hasContexts) return;
    for (const { key, nested } of outputs) if (nested) this.shared.set(source[key], undefined);
  }

  #leaveUnplaced(errors: readonly SubgraphError[], used: ReadonlySet<SubgraphError>): void {
    for (const error of errors) if (!used.has(error)) this.faults.unplaced.add(error.fault);
  }
}
