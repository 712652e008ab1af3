import type { JsonObject } from "../../json.js";
import type { Answer, OperationRequest } from "../engine.js";
import { mutationNotAllowed } from "../request-error.js";
import type { CompiledGraph } from "./compiled-graph.js";
import { drawLabels, type OverrideLabels } from "./override-labels.js";
import type { Plan } from "./plan.js";

const NO_VARIABLES: JsonObject = {};

/** The plan for one request, or the answer that refuses it. */
export async function planFor(
  graph: CompiledGraph,
  request: OperationRequest,
  labels: OverrideLabels,
): Promise<Plan | Answer> {
  const summarized = await graph.summarize(request);
  if ("refusal" in summarized) return summarized.refusal;
  const summary = summarized.value;
  if (summary.kind === "mutation" && !request.allowsMutation) return mutationNotAllowed;

  const variables = request.variables ?? NO_VARIABLES;
  const refusal = graph.refuseVariables(request, summary, variables);
  if (refusal) return refusal;
  const planned = await graph.plan(request, summary, variables, drawLabels(summary.labels, labels));
  return "refusal" in planned ? planned.refusal : planned.value;
}
