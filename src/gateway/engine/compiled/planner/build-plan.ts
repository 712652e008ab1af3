import { operationFromDocument } from "@apollo/federation-internals";
import { valueFromASTUntyped } from "graphql";
import { limitCandidatePlans } from "../../planning-effort.js";
import type { Plan, PlanRequest, Stage } from "../plan.js";
import { compileFetch } from "./compile-fetch.js";
import { requireCoverage } from "./coverage.js";
import { labelled, numberDeferrals } from "./deferrals.js";
import { type Division, divideByNeed, requireSelfSufficient, splitDeferred, waitsForMore } from "./deferred-tasks.js";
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

const tasksIn = (planned: readonly Planned[]) => planned.flatMap(({ tasks }) => tasks);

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
  // The response cache must see all that a mutation returns, to know what it has changed.
  const defers = request.defers && !(summary.kind === "mutation" && graph.entityKeys);
  const asked = select(operation.selectionSet, rootType, {
    api: graph.api,
    fragments,
    values,
    keys: new Keys(graph.index),
    maxNesting,
    defers,
  });
  const allowed =
    graph.rules && summary.rights.length > 0
      ? deny(asked, rootType, graph.api, graph.rules, new Set(request.rights))
      : asked;
  const numbered = defers ? numberDeferrals(allowed, summary.kind === "mutation") : { root: allowed, parents: [] };
  const { root, parents } = numbered;

  const literals = new Literals();
  const overrideConditions = new Map(request.labels.map((label) => [label, true]));
  const parts = summary.kind === "mutation" ? collectFields(root, () => true).size : 1;
  const deferredTasks = new Map<number, Task[]>();
  const planAsGiven = (selections: Selections): Task[] => {
    const document = plannerDocumentOf(operation, selections, rootType, graph, literals);
    if (!document) return [];
    limitCandidatePlans(graph.planner, document, parts);
    const { node } = graph.planner.buildQueryPlan(operationFromDocument(graph.schema, document, { validate: false }), {
      overrideConditions,
    });
    const compile = (tree: typeof node) => tasksOf(tree, (fetch, path) => compileFetch(fetch, path, graph, literals));
    return compile(splitDeferred(node, (part, tree) => deferredTasks.set(part, compile(tree))));
  };
  const planAll = (selections: Selections, plan: typeof planAsGiven): Planned[] =>
    summary.kind === "mutation"
      ? planInOrder(selections, plan)
      : [{ selections, rootKeys: [], tasks: plan(selections) }];
  const requireCovered = (selections: Selections, tasks: readonly Task[]) =>
    requireCoverage(
      selections,
      rootType,
      tasks.map(({ fetch }) => fetch),
      graph.api,
    );

  const whole = planAll(root, trackingEntities(planAsGiven, graph, request));
  requireCovered(root, tasksIn(whole));

  /** Only the planner can split one subgraph's fields. But it fails on some, and may keep a `@requires` in the first part. */
  function planInParts(): Division & { readonly planned: readonly Planned[] } {
    const byNeed = divideByNeed(numbered, tasksIn(whole));
    try {
      const planned = planAll(labelled(root), planAsGiven);
      const split = { planned, first: tasksIn(planned), later: deferredTasks };
      requireSelfSufficient(numbered, split, requireCovered);
      if (!waitsForMore(split, byNeed)) return split;
    } catch {
      // The ordinary plan gives the same answer.
    }
    const planned = whole.map((run) => ({ ...run, tasks: run.tasks.filter((task) => byNeed.first.includes(task)) }));
    return { ...byNeed, planned };
  }

  const divided = parents.length > 0 ? planInParts() : undefined;
  const planned = divided?.planned ?? whole;
  const tasks = [...tasksIn(planned), ...[...(divided?.later.values() ?? [])].flat()];
  const { fields, deferrals } = shapeOf(root, rootType, graph, (group) =>
    introspect(group, graph.api, operation, fragments.values(), values),
  );
  const later = parents.map((parent, part) => ({ parent, steps: stepsOf(divided?.later.get(part) ?? []) }));
  return {
    kind: summary.kind,
    stages: planned.map(({ rootKeys, tasks }): Stage => ({ rootKeys, steps: stepsOf(tasks) })),
    fields,
    contents: contentsOf(root, rootType, graph, request),
    deferred: deferrals.size > 0 ? { parts: later, deferrals } : undefined,
    interfaceObjects: graph.index.interfaceObjects,
    hasContexts: tasks.some(({ fetch }) => fetch.fetches.some(({ contexts }) => contexts.length > 0)),
  };
}
