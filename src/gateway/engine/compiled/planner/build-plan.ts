import { operationFromDocument } from "@apollo/federation-internals";
import { valueFromASTUntyped } from "graphql";
import { limitCandidatePlans } from "../../planning-effort.js";
import type { Plan, PlanRequest, Stage } from "../plan.js";
import { compileFetch } from "./compile-fetch.js";
import { requireCoverage } from "./coverage.js";
import { deny } from "./deny.js";
import type { PlanningGraph } from "./graph.js";
import { introspect } from "./introspect.js";
import { Keys } from "./keys.js";
import { Literals } from "./literals.js";
import { plannerDocumentOf } from "./planner-document.js";
import { stepsOf, type Task, tasksOf } from "./schedule.js";
import { type Selections, select } from "./select.js";
import { collectFields, shapeOf } from "./shape.js";
import type { ChosenOperation } from "./summarize.js";
import { contentsOf, trackingEntities } from "./track-entities.js";

interface Planned {
  readonly selections: Selections;
  readonly rootKeys: readonly string[];
  readonly tasks: readonly Task[];
}

/** The values of the variables that decide the plan, defaults included. */
function planValuesOf({ operation, summary }: ChosenOperation, { values }: PlanRequest): Record<string, unknown> {
  const coerced: Record<string, unknown> = Object.create(null);
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    const value = values.has(name) ? values.get(name) : defaultValue && valueFromASTUntyped(defaultValue);
    if (value !== undefined && summary.planVariables.includes(name)) coerced[name] = value;
  }
  return coerced;
}

/**
 * Each field of a mutation must be complete, with what other subgraphs add to it, before the next one runs. The planner
 * sends neighbours to one subgraph together regardless, so it gets them together only where that keeps the order.
 */
function planInOrder(root: Selections, plan: (selections: Selections) => Task[]): Planned[] {
  const runs: Planned[] = [];
  for (const group of collectFields(root, () => true).values()) {
    const next = { selections: group, rootKeys: [group[0].key], tasks: plan(group) };
    const last = runs.at(-1);
    if (last?.tasks.length !== 1 || last.tasks[0]?.fetch.subgraph !== next.tasks[0]?.fetch.subgraph) runs.push(next);
    else
      runs[runs.length - 1] = {
        selections: [...last.selections, ...group],
        rootKeys: [...last.rootKeys, ...next.rootKeys],
        tasks: next.tasks,
      };
  }
  return runs.map((run) => (run.rootKeys.length > 1 ? { ...run, tasks: plan(run.selections) } : run));
}

export function buildPlan(
  chosen: ChosenOperation,
  graph: PlanningGraph,
  request: PlanRequest,
  maxNesting: number,
): Plan {
  const { operation, fragments, summary } = chosen;
  const rootType = graph.api.getRootType(operation.operation);
  if (!rootType) throw new Error(`The schema has no ${summary.kind}s.`);
  const values = planValuesOf(chosen, request);
  const asked = select(operation.selectionSet, rootType, {
    api: graph.api,
    fragments,
    values,
    keys: new Keys(graph.index),
    maxNesting,
  });
  const root =
    graph.rules && summary.rights.length > 0
      ? deny(asked, rootType, graph.api, graph.rules, new Set(request.rights))
      : asked;

  const literals = new Literals();
  const overrideConditions = new Map(request.labels.map((label) => [label, true]));
  const parts = summary.kind === "mutation" ? collectFields(root, () => true).size : 1;
  const planAsGiven = (selections: Selections): Task[] => {
    const document = plannerDocumentOf(operation, selections, rootType, graph, literals);
    if (!document) return [];
    limitCandidatePlans(graph.planner, document, parts);
    const { node } = graph.planner.buildQueryPlan(operationFromDocument(graph.schema, document, { validate: false }), {
      overrideConditions,
    });
    return tasksOf(node, (fetch, path) => compileFetch(fetch, path, graph, literals));
  };

  const plan = trackingEntities(planAsGiven, graph, request);
  const planned = summary.kind === "mutation" ? planInOrder(root, plan) : [{ rootKeys: [], tasks: plan(root) }];
  const fetches = planned.flatMap(({ tasks }) => tasks.map(({ fetch }) => fetch));
  requireCoverage(root, rootType, fetches, graph.api);
  return {
    kind: summary.kind,
    stages: planned.map(({ rootKeys, tasks }): Stage => ({ rootKeys, steps: stepsOf(tasks) })),
    fields: shapeOf(root, rootType, graph, (group) =>
      introspect(group, graph.api, operation, fragments.values(), values),
    ),
    contents: contentsOf(root, rootType, graph, request),
    interfaceObjects: graph.index.interfaceObjects,
    hasContexts: fetches.some(({ fetches }) => fetches.some(({ contexts }) => contexts.length > 0)),
  };
}
