import type { FetchNode, PlanNode, SubscriptionNode } from "@apollo/query-planner";
import type { Fetch, Step } from "../plan.js";
import type { CompiledFetch } from "./compile-fetch.js";

export interface Task {
  readonly fetch: CompiledFetch;
  readonly after: readonly Task[];
  /** How many requests must come before it, one after another. */
  readonly depth: number;
}

/** The fetches of the planner's tree, each with those that it waits for. */
export function tasksOf(
  root: PlanNode | SubscriptionNode | undefined,
  compile: (node: FetchNode, path: readonly string[]) => CompiledFetch,
): Task[] {
  const tasks: Task[] = [];
  /** Returns the tasks that whatever follows the node waits for. */
  function add(node: PlanNode, path: readonly string[], after: readonly Task[]): readonly Task[] {
    switch (node.kind) {
      case "Sequence":
        return node.nodes.reduce((last, next) => add(next, path, last), after);
      case "Parallel":
        return node.nodes.flatMap((branch) => add(branch, path, after));
      case "Flatten":
        return add(node.node, [...path, ...node.path.map(String).filter((step) => step !== "@")], after);
      case "Fetch": {
        const task = { fetch: compile(node, path), after, depth: Math.max(-1, ...after.map(({ depth }) => depth)) + 1 };
        tasks.push(task);
        return [task];
      }
      default:
        throw new Error(`The planner made a ${node.kind} node, which was not expected.`);
    }
  }
  if (root?.kind === "Subscription") add({ kind: "Sequence", nodes: [root.primary, root.rest ?? []].flat() }, [], []);
  else if (root) add(root, [], []);
  return tasks;
}

const isForEntities = ({ fetches }: CompiledFetch) => fetches[0]?.representations !== undefined;

/** Fetches that differ only in their paths become one, so that an entity at several of them is sent once. */
function joinAlike(fetches: readonly Fetch[]): Fetch[] {
  const withPaths = (fetch: Fetch, paths: Fetch["paths"]): Fetch => ({
    ...fetch,
    paths,
    parts: fetch.parts.map((part) => withPaths(part, paths)),
  });
  const distinct = new Map<string, Fetch>();
  for (const fetch of fetches) {
    const identity = JSON.stringify(
      [fetch.selection, fetch.representations, fetch.contexts, fetch.outputs],
      (_key, value) => (value instanceof Map ? [...value] : value),
    );
    distinct.set(identity, withPaths(fetch, [...(distinct.get(identity)?.paths ?? []), ...fetch.paths]));
  }
  return [...distinct.values()];
}

/**
 * The planner asks a subgraph for an entity's plain fields at once, and for its `@requires` fields a request later.
 * When nothing waits for the first, it goes with the second.
 */
function depthsOf(tasks: readonly Task[]): Map<Task, number> {
  const awaited = new Set(tasks.flatMap(({ after }) => after));
  const placeOf = ({ fetch }: Task) => `${isForEntities(fetch)} ${fetch.subgraph} ${fetch.path}`;
  const latest = new Map<string, number>();
  for (const task of tasks) latest.set(placeOf(task), Math.max(task.depth, latest.get(placeOf(task)) ?? 0));
  const mayWait = (task: Task) => isForEntities(task.fetch) && !awaited.has(task);
  return new Map(tasks.map((task) => [task, (mayWait(task) && latest.get(placeOf(task))) || task.depth]));
}

/**
 * Entity fetches to one subgraph at one depth become one request, which waits for all that any of them waits for.
 * Merging only what happens to be ready would merge next to nothing, because no two responses arrive together.
 */
export function stepsOf(tasks: readonly Task[]): Step[] {
  const groups = new Map<string | Task, [Task, ...Task[]]>();
  for (const [task, depth] of [...depthsOf(tasks)].sort(([, a], [, b]) => a - b)) {
    const group = isForEntities(task.fetch) ? `${depth} ${task.fetch.subgraph}` : task;
    if (!groups.get(group)?.push(task)) groups.set(group, [task]);
  }
  const positions = new Map([...groups.values()].flatMap((group, position) => group.map((task) => [task, position])));
  return [...groups.values()].map((group) => {
    const [{ fetch: first }] = group;
    return {
      subgraph: first.subgraph,
      kind: first.kind,
      operationName: first.operationName,
      directives: first.directives,
      after: [...new Set(group.flatMap(({ after }) => after.flatMap((task) => positions.get(task) ?? [])))].sort(
        (a, b) => a - b,
      ),
      fetches: joinAlike(group.flatMap(({ fetch }) => fetch.fetches)),
    };
  });
}
