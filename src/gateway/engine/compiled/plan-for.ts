import type { JsonObject } from "../../json.js";
import type { RequestContext } from "../../request-context.js";
import type { Answer, EngineHooks, OperationRequest } from "../engine.js";
import { mutationNotAllowed, subscriptionNotCarried } from "../request-error.js";
import type { CompiledGraph } from "./compiled-graph.js";
import { drawLabels, type OverrideLabels } from "./override-labels.js";
import type { Plan } from "./plan.js";
import { rightsHeld } from "./rights.js";

const NO_VARIABLES: JsonObject = {};

export interface Caller {
  readonly context: RequestContext;
  readonly hooks: EngineHooks;
  readonly scopesClaim: string;
}

/** The plan for one request, or the answer that refuses it. */
export async function planFor(
  graph: CompiledGraph,
  request: OperationRequest,
  labels: OverrideLabels,
  caller?: Caller,
): Promise<Plan | Answer> {
  const summarized = await graph.summarize(request);
  if ("refusal" in summarized) return summarized.refusal;
  const summary = summarized.value;
  if (summary.kind === "mutation" && !request.allowsMutation) return mutationNotAllowed;
  if (summary.kind === "subscription" && caller && !request.streams?.subscription) return subscriptionNotCarried;

  const variables = request.variables ?? NO_VARIABLES;
  const refusal = graph.refuseVariables(request, summary, variables);
  if (refusal) return refusal;
  if (caller) {
    caller.context.operation = summary.facts;
    const barred = await caller.hooks.guard(summary.facts, variables, caller.context);
    if (barred) return barred;
  }
  const soon = caller ? rightsHeld(summary.rights, caller.context, caller) : [];
  const rights = soon instanceof Promise ? await soon : soon;
  const defers = summary.mayDefer && request.streams?.defer === true;
  const planning = graph.plan(request, summary, variables, {
    labels: drawLabels(summary.labels, labels),
    rights,
    defers,
  });
  caller?.hooks.observe({ kind: "plan", isCached: !(planning instanceof Promise) });
  const planned = await planning;
  return "refusal" in planned ? planned.refusal : planned.value;
}
