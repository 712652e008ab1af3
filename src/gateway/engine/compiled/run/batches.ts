import type { JsonObject } from "../../../json.js";
import type { Fetch } from "../plan.js";
import { contextJson } from "./context-values.js";
import type { Faults } from "./faults.js";
import { causesOfAbsence, inputsJson } from "./represent.js";
import { lineagesAt, objectsAt } from "./targets.js";

/** The entities of one `_entities` field. */
export interface Batch {
  readonly fetch: Fetch;
  /** As JSON, in the order of the fetch's `contexts`. */
  readonly contextValues: readonly string[];
  /** By each distinct representation, the objects that it stands for. */
  readonly entities: Map<string, JsonObject[]>;
}

const NO_LINEAGE: readonly JsonObject[] = [];

/** Finds the entities that a request's fetches apply to. One that lacks an input loses the fields that need it. */
export function batchesOf(fetches: readonly Fetch[], root: JsonObject, faults: Faults, areShared: boolean): Batch[] {
  const batches: Batch[] = [];
  const byContext = new Map<Fetch, Map<string, Batch>>();
  let latest: Batch | undefined;

  function batchFor(fetch: Fetch, contextValues: readonly string[]): Batch {
    if (latest?.fetch === fetch && contextValues.length === 0) return latest;
    const known = byContext.get(fetch) ?? new Map<string, Batch>();
    latest = known.get(contextValues.join());
    if (!latest) {
      latest = { fetch, contextValues, entities: new Map() };
      batches.push(latest);
      byContext.set(fetch, known.set(contextValues.join(), latest));
    }
    return latest;
  }

  function add(fetch: Fetch, entity: JsonObject, lineage: readonly JsonObject[]): void {
    const type = entity.__typename;
    const representation = typeof type === "string" ? fetch.representations?.get(type) : undefined;
    if (!representation) {
      faults.lose(entity, fetch.outputs, causesOfAbsence(entity, "__typename", type, faults) ?? []);
      return;
    }
    const inputs = inputsJson(representation.inputs, entity, faults);
    const contexts = fetch.contexts.map((context) => contextJson(context, lineage, faults));
    if (typeof inputs === "string" && contexts.every((value) => typeof value === "string")) {
      const { entities } = batchFor(fetch, contexts);
      const json = `${representation.opening}${inputs}}`;
      if (!entities.get(json)?.push(entity)) entities.set(json, [entity]);
    } else if (fetch.parts.length > 0) {
      for (const part of fetch.parts) add(part, entity, lineage);
    } else {
      faults.lose(entity, fetch.outputs, [inputs, ...contexts].find((value) => typeof value !== "string") ?? []);
    }
  }

  for (const fetch of fetches) {
    for (const path of fetch.paths) {
      if (fetch.contexts.length === 0)
        for (const entity of objectsAt(root, path, areShared)) add(fetch, entity, NO_LINEAGE);
      else for (const lineage of lineagesAt(root, path)) add(fetch, lineage.at(-1) ?? root, lineage);
    }
  }
  return batches;
}
