import type { JsonObject } from "../../../json.js";
import type { Fetch } from "../plan.js";
import { contextJson } from "./context-values.js";
import { DistinctEntities } from "./distinct-entities.js";
import type { Faults } from "./faults.js";
import { causesOfAbsence, inputsJson, type Missing } from "./represent.js";
import { lineagesAt, objectsAt } from "./targets.js";

/** The objects that one `_entities` field completes. It lives until the answer comes, so it holds no more than that needs. */
export interface Batch {
  readonly fetch: Fetch;
  readonly targets: readonly JsonObject[];
  /** For each target, the position of its entity. */
  readonly positions: readonly number[];
  /** Of distinct entities. */
  readonly count: number;
}

/** A batch as it is being gathered, with what its request needs. */
export interface Draft {
  readonly fetch: Fetch;
  /** As JSON, in the order of the fetch's `contexts`. */
  readonly contextValues: readonly string[];
  readonly entities: DistinctEntities;
  readonly targets: JsonObject[];
  readonly positions: number[];
}

export function batchOf({ fetch, targets, positions, entities }: Draft): Batch {
  return { fetch, targets, positions, count: entities.representations.length };
}

export function emptyDraft(fetch: Fetch, contextValues: readonly string[]): Draft {
  return { fetch, contextValues, entities: new DistinctEntities(), targets: [], positions: [] };
}

const NONE: readonly never[] = [];

/** Gathers the entities of one request. One that lacks an input loses the fields that need it. */
class Gathering {
  readonly drafts: Draft[] = [];
  readonly #faults: Faults;
  #byContext: Map<string, Draft[]> | undefined;

  constructor(faults: Faults) {
    this.#faults = faults;
  }

  add(fetch: Fetch, entity: JsonObject, lineage: readonly JsonObject[]): void {
    const missing = this.#tryToAdd(fetch, entity, lineage);
    if (!missing) return;
    if (fetch.parts.length === 0) this.#faults.lose(entity, fetch.outputs, missing);
    for (const part of fetch.parts) this.add(part, entity, lineage);
  }

  #tryToAdd(fetch: Fetch, entity: JsonObject, lineage: readonly JsonObject[]): Missing | undefined {
    const type = entity.__typename;
    const representation = typeof type === "string" ? fetch.representations?.get(type) : undefined;
    if (!representation) return causesOfAbsence(entity, "__typename", type, this.#faults);

    const draft =
      fetch.contexts.length === 0 ? this.#draftFor(fetch, NONE, this.drafts) : this.#draftInContext(fetch, lineage);
    if (!("fetch" in draft)) return draft;
    let position = draft.entities.repeatOf(entity, representation);
    if (position === undefined) {
      const inputs = inputsJson(representation.inputs, entity, this.#faults);
      if (typeof inputs !== "string") return inputs;
      position = draft.entities.positionOf(entity, representation, `${representation.opening}${inputs}}`);
    }
    draft.targets.push(entity);
    draft.positions.push(position);
    return undefined;
  }

  #draftFor(fetch: Fetch, contextValues: readonly string[], candidates: Draft[]): Draft {
    for (const draft of candidates) if (draft.fetch === fetch) return draft;
    const draft = emptyDraft(fetch, contextValues);
    candidates.push(draft);
    if (candidates !== this.drafts) this.drafts.push(draft);
    return draft;
  }

  #draftInContext(fetch: Fetch, lineage: readonly JsonObject[]): Draft | Missing {
    const values = fetch.contexts.map((context) => contextJson(context, lineage, this.#faults));
    if (!values.every((value) => typeof value === "string"))
      return values.find((value) => typeof value !== "string") ?? NONE;
    this.#byContext ??= new Map();
    const candidates = this.#byContext.get(values.join()) ?? [];
    this.#byContext.set(values.join(), candidates);
    return this.#draftFor(fetch, values, candidates);
  }
}

/** The entities that a request's fetches apply to: one draft for each fetch and each set of context values. */
export function gatherEntities(
  fetches: readonly Fetch[],
  root: JsonObject,
  faults: Faults,
  areShared: boolean,
): Draft[] {
  const gathering = new Gathering(faults);
  for (const fetch of fetches) {
    for (const path of fetch.paths) {
      if (fetch.contexts.length === 0)
        for (const entity of objectsAt(root, path, areShared)) gathering.add(fetch, entity, NONE);
      else for (const lineage of lineagesAt(root, path)) gathering.add(fetch, lineage.at(-1) ?? root, lineage);
    }
  }
  return gathering.drafts.filter(({ targets }) => targets.length > 0);
}
