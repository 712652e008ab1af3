import { serialize } from "node:v8";
import { parse } from "graphql";
import { LRUCache } from "lru-cache";
import { type Outcome, succeed } from "../../../../diagnostics/diagnostic.js";
import { messageOf } from "../../../../diagnostics/problem.js";
import { entityKeysOf } from "../../../supergraph/key-fields.js";
import { type Outline, outlineOf } from "../../../supergraph/outline.js";
import { checkDocument, refuseVariables } from "../../document.js";
import type { Answer } from "../../engine.js";
import { type FactsReader, factsReaderFor } from "../../facts.js";
import { checkFeatures } from "../../features.js";
import type { OperationLimits } from "../../operation-limits.js";
import { requestError } from "../../request-error.js";
import type { Sized } from "../byte-cache.js";
import type { InputTypes, OperationSummary, OperationText, Plan, PlanRequest } from "../plan.js";
import { buildPlan } from "./build-plan.js";
import { withDeadline } from "./deadline.js";
import { buildPlanningGraph, type PlanningGraph } from "./graph.js";
import { Refusal } from "./refusal.js";
import { type ChosenOperation, chooseOperation, inputTypesOf } from "./summarize.js";

/** A value with about the memory that it takes, or the answer that the client gets instead. */
export type Prepared<Value> = Sized & ({ readonly value: Value } | { readonly refusal: Answer });

export interface Loaded {
  readonly outline: Outline;
  readonly inputTypes: InputTypes;
}

interface Version {
  readonly graph: PlanningGraph;
  readonly limits: OperationLimits;
  readonly factsOf: FactsReader;
  /** An operation is summarised and then planned, perhaps for several sets of conditions. */
  readonly recent: LRUCache<string, ChosenOperation>;
}

/** Objects on the heap take a few times their serialised size. */
const HEAP_FACTOR = 4;
const RECENT_CHARACTERS = 200_000;

const versions = new Map<number, Version>();

const refused = (refusal: Answer) => ({ refusal, bytes: refusal.body.length });

function prepare<Value>(
  id: number,
  text: OperationText,
  make: (chosen: ChosenOperation, version: Version) => Value,
): Prepared<Value> {
  const version = versions.get(id);
  if (!version) throw new Error("The planner does not have this version.");
  const { graph, limits, factsOf, recent } = version;
  const key = `${JSON.stringify(text.operationName)}${text.query}`;
  try {
    return withDeadline(limits.planningTimeoutMs, () => {
      let chosen = recent.get(key);
      if (!chosen) {
        const checked = checkDocument(text.query, graph.api, limits);
        if ("refusal" in checked) return refused(checked.refusal);
        chosen = chooseOperation(checked.document, text.operationName, graph, factsOf);
        recent.set(key, chosen, { size: key.length });
      }
      const value = make(chosen, version);
      return { value, bytes: serialize(value).length * HEAP_FACTOR };
    });
  } catch (error) {
    // A timeout may be the doing of a busy machine, so the operation gets another try.
    if (error instanceof Refusal)
      return { ...refused(error.answer), isPassing: error.message === "QUERY_PLANNING_TIMEOUT" };
    return refused(requestError("QUERY_PLANNING_FAILED", `The operation cannot be planned: ${messageOf(error)}`));
  }
}

/** What the planner's thread does. Every argument and result is plain data. */
export const plannerService = {
  /** Throws when the supergraph is invalid. */
  load(id: number, supergraphSdl: string, limits: OperationLimits): Outcome<Loaded> {
    const supergraph = parse(supergraphSdl, { noLocation: true });
    const outline = outlineOf(supergraph);
    const features = checkFeatures(outline, "compiled", limits.limitsCost);
    if (!features.ok) return features;
    const built = buildPlanningGraph(supergraph);
    const graph = limits.tracksEntities ? { ...built, entityKeys: entityKeysOf(built.index) } : built;
    const factsOf = factsReaderFor(supergraph, graph.api, limits);
    versions.set(id, { graph, limits, factsOf, recent: new LRUCache({ maxSize: RECENT_CHARACTERS }) });
    return succeed({ outline, inputTypes: inputTypesOf(graph.api) }, features.diagnostics);
  },

  unload: (id: number): boolean => versions.delete(id),

  summarize: (id: number, text: OperationText): Prepared<OperationSummary> =>
    prepare(id, text, ({ summary }) => summary),

  plan: (id: number, request: PlanRequest): Prepared<Plan> =>
    prepare(id, request, (chosen, version) => buildPlan(chosen, version.graph, request, version.limits.maxNesting)),

  /** Says in graphql's own words what is wrong with variables that the serving thread has refused. */
  explainVariables(id: number, text: OperationText, variables: Record<string, unknown>): Answer {
    const prepared = prepare(id, text, ({ operation }, { graph: { api }, limits }) => {
      const refusal = refuseVariables(operation, variables, api, limits);
      return refusal ?? requestError("BAD_USER_INPUT", "A variable does not fit its type.");
    });
    return "refusal" in prepared ? prepared.refusal : prepared.value;
  },
};

export type PlannerService = typeof plannerService;
