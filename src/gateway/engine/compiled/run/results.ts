import type { GraphQLFormattedError } from "graphql";
import { isJsonObject, type JsonObject } from "../../../json.js";
import type { SubgraphResponse } from "../../../subgraphs/response.js";
import type { Fetch, Plan } from "../plan.js";
import type { Batch } from "./batches.js";
import { type Fault, Faults, keysAlong, lossBy, malformed, type Step } from "./faults.js";
import { mergeObject, undoAliases } from "./merge.js";
import { entitiesKey } from "./request-body.js";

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
  readonly shared = new Set<unknown>();
  readonly #plan: Plan;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  lose(fetch: Fetch, targets: Iterable<JsonObject>, fault: Fault, isQuiet = false): void {
    const marks = [lossBy(fault, isQuiet)];
    for (const target of targets) this.faults.lose(target, fetch.outputs, marks);
  }

  takeRoot(subgraph: string, fetch: Fetch, targets: readonly JsonObject[], { data, errors }: SubgraphResponse): void {
    const all = errorsOf(subgraph, errors);
    const placed = all.filter(({ path }) => keysAlong(path, fetch.outputs).length > 0);
    const cause = data || placed.length > 0 ? undefined : all[0];
    if (cause) this.lose(fetch, targets, cause.fault);
    else this.#take({ fetch, targets, positions: targets.map(() => 0), count: 1 }, [data], new Map([[0, placed]]));
    this.#leaveUnplaced(all, new Set(cause ? [cause] : placed));
  }

  takeEntities(subgraph: string, batches: readonly Batch[], { data, errors }: SubgraphResponse): void {
    const all = errorsOf(subgraph, errors);
    const used = new Set<SubgraphError>();
    for (const [position, batch] of batches.entries()) {
      const key = entitiesKey(position, batches.length);
      const list = data?.[key];
      if (Array.isArray(list) && list.length === batch.count) {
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
      this.lose(
        batch.fetch,
        batch.targets,
        cause?.fault ??
          malformed(subgraph, Array.isArray(list) ? "the wrong number of entities" : "no list of entities"),
      );
    }
    this.#leaveUnplaced(all, used);
  }

  #takeBatch(
    subgraph: string,
    batch: Batch,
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
    const { fetch, targets, positions } = batch;
    const isOdd = (entity: unknown) => entity !== null && !isJsonObject(entity);
    if (list.some(isOdd)) {
      const unlucky = targets.filter((_target, index) => isOdd(list[positions[index] ?? 0]));
      this.lose(fetch, unlucky, malformed(subgraph, "an entity that is not an object"));
    }
    this.#take(batch, list, byEntity);
  }

  /** Every position of an entity gets the very same values, so that what lies below is fetched and written once. */
  #take(
    { fetch, targets, positions, count }: Batch,
    sources: readonly unknown[],
    errors: ReadonlyMap<unknown, readonly SubgraphError[]>,
  ): void {
    const { outputs } = fetch;
    const { interfaceObjects, hasContexts } = this.#plan;
    if (fetch.hasAliasedOutputs) undoAliases(sources, outputs, interfaceObjects);
    const uses =
      targets.length > count && outputs.some(({ nested }) => nested) ? new Array<number>(count).fill(0) : undefined;
    targets.forEach((target, index) => {
      const position = positions[index] ?? 0;
      const source = sources[position];
      const isPresent = isJsonObject(source);
      // What `@fromContext` gives depends on the position, so there nothing is shared.
      if (isPresent)
        mergeObject(target, uses && hasContexts ? structuredClone(source) : source, outputs, interfaceObjects);
      if (isPresent && uses && !hasContexts) {
        uses[position] = (uses[position] ?? 0) + 1;
        if (uses[position] === 2) for (const { key, nested } of outputs) if (nested) this.shared.add(source[key]);
      }
      for (const { fault, path } of (errors.size > 0 && errors.get(position)) || NO_ERRORS) {
        const keys = keysAlong(path, outputs);
        this.faults.place(target, keys, fault);
        if (!isPresent) this.lose(fetch, [target], fault, keys.length === 0);
      }
    });
  }

  #leaveUnplaced(errors: readonly SubgraphError[], used: ReadonlySet<SubgraphError>): void {
    for (const error of errors) if (!used.has(error)) this.faults.unplaced.add(error.fault);
  }
}
