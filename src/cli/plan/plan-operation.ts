import type { GraphQLFormattedError, SourceLocation } from "graphql";
import {
  type Diagnostic,
  type Failure,
  fail,
  type Location,
  type Outcome,
  succeed,
} from "../../diagnostics/diagnostic.js";
import { messageOf, problem, refuse } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { listOf } from "../../diagnostics/wording.js";
import { CompiledGraph } from "../../gateway/engine/compiled/compiled-graph.js";
import { describePlan, type PlanDescription } from "../../gateway/engine/compiled/describe-plan.js";
import { chanceOf } from "../../gateway/engine/compiled/override-labels.js";
import type { PlannerThreads } from "../../gateway/engine/compiled/planner-thread.js";
import type { Answer } from "../../gateway/engine/engine.js";
import type { JsonObject } from "../../gateway/json.js";
import { conditionsOf } from "./conditions.js";
import type { PlanSettings } from "./inputs.js";

export interface PlanQuestion {
  readonly supergraphSdl: string;
  readonly source: SourceText;
  readonly operationName: string | undefined;
  readonly variables: JsonObject;
  readonly labels: readonly string[];
  readonly settings: PlanSettings;
}

export interface PlannedOperation {
  readonly plan: PlanDescription;
  /** The labels of `@override` that may change the plan. */
  readonly labels: readonly { readonly label: string; readonly on: boolean }[];
}

function locationOf(source: SourceText, { line, column }: SourceLocation): Location {
  const offset = source.text.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  return locate(source, offset, /^[$@]?\w+/.exec(source.text.slice(offset))?.[0].length);
}

/** What a client would be told, as diagnostics. */
function refusalOf({ body }: Answer, source: SourceText): Failure {
  const { errors }: { errors: GraphQLFormattedError[] } = JSON.parse(String(body));
  return fail(
    errors.map(({ message, locations = [], extensions }) => ({
      code: String(extensions?.code),
      severity: "error",
      message: message.replace(/ in operationName\.$/, " with --operation-name."),
      locations: locations.map((location) => locationOf(source, location)),
    })),
  );
}

function unusedLabels(given: readonly string[], known: readonly string[]): Diagnostic[] {
  const help = known.length > 0 ? `The plan may depend on ${listOf(known)}.` : "The plan depends on no label.";
  return [...new Set(given)]
    .filter((label) => !known.includes(label))
    .map((label) =>
      problem("OVERRIDE_LABEL_UNUSED", `No field of this operation has the label ${label}.`, {
        severity: "warning",
        help,
      }),
    );
}

/** Asks the engine that serves, in the same way. Only the drawing of labels differs: nothing is left to chance. */
export async function planOperation(
  question: PlanQuestion,
  threads: PlannerThreads,
): Promise<Outcome<PlannedOperation>> {
  const { source, operationName, settings } = question;
  const graph = new CompiledGraph(question.supergraphSdl, threads, settings);
  const loaded = await graph
    .load()
    .catch((error) =>
      refuse("SUPERGRAPH_INVALID", `The supergraph is not valid: ${messageOf(error)}`, { help: "Compose it again." }),
    );
  if (!loaded.ok) return loaded;

  const text = { query: source.text, operationName };
  const summary = await graph.summarize(text);
  if ("refusal" in summary) return refusalOf(summary.refusal, source);
  const conditions = conditionsOf(source, operationName, summary.value, question.variables);
  if (!conditions.ok) return conditions;

  const known = summary.value.labels;
  const on = known.filter(
    (label) => question.labels.includes(label) || chanceOf(label, settings.overrideLabels) === 100,
  );
  const plan = await graph.plan(text, summary.value, conditions.value, {
    labels: on,
    rights: summary.value.rights,
    defers: false,
  });
  if ("refusal" in plan) return refusalOf(plan.refusal, source);
  const labels = known.map((label) => ({ label, on: on.includes(label) }));
  return succeed({ plan: describePlan(plan.value), labels }, unusedLabels(question.labels, known));
}
