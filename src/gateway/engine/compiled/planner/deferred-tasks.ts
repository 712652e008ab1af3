import type { PlanNode, SubscriptionNode } from "@apollo/query-planner";
import { getNamedType, isAbstractType, Kind, type SelectionSetNode } from "graphql";
import { responseNameOf } from "../../fragments.js";
import { limitedTo, type Numbered } from "./deferrals.js";
import type { Task } from "./schedule.js";
import { isField, type Selections } from "./select.js";

/** Which part of the response runs which tasks. A part waits only for those around it. */
export interface Division {
  readonly first: readonly Task[];
  readonly later: ReadonlyMap<number, readonly Task[]>;
}

type Tree = PlanNode | SubscriptionNode | undefined;

/** Takes the deferred work out of the planner's tree, by fragment number. Returns what the first part needs. */
export function splitDeferred(tree: Tree, take: (part: number, tree: Tree) => void): Tree {
  if (tree?.kind !== "Defer") return tree;
  for (const deferred of tree.deferred) take(Number(deferred.label), splitDeferred(deferred.node, take));
  return splitDeferred(tree.primary.node, take);
}

const lineageOf = (part: number | undefined, parents: Numbered["parents"]): number[] =>
  part === undefined ? [] : [part, ...lineageOf(parents[part], parents)];

/** Throws unless each part has its fields by the time that it is written. */
export function requireSelfSufficient(
  { root, parents }: Numbered,
  { first, later }: Division,
  requireCovered: (selections: Selections, tasks: readonly Task[]) => void,
): void {
  if ([...later.values()].flat().some(({ fetch }) => fetch.kind !== "query"))
    throw new Error("The planner deferred a mutation.");
  for (const part of [undefined, ...parents.keys()]) {
    const lineage = lineageOf(part, parents);
    requireCovered(limitedTo(root, lineage), [...first, ...lineage.flatMap((each) => later.get(each) ?? [])]);
  }
}

/** The paths of keys that the writer reads. */
function pathsRead(selections: Selections, prefix: string): string[] {
  return selections.flatMap((selected) => {
    if (!isField(selected)) return pathsRead(selected.selections, prefix);
    if (selected.key.startsWith("__") || selected.isDenied) return [];
    const path = `${prefix}.${selected.key}`;
    const typename = isAbstractType(getNamedType(selected.definition.type)) ? [`${path}.__typename`] : [];
    return [path, ...typename, ...pathsRead(selected.selections ?? [], path)];
  });
}

function bringsAny({ selections }: SelectionSetNode, prefix: string, paths: ReadonlySet<string>): boolean {
  return selections.some((node) =>
    node.kind === Kind.FIELD
      ? paths.has(`${prefix}.${responseNameOf(node)}`)
      : node.kind === Kind.INLINE_FRAGMENT && bringsAny(node.selectionSet, prefix, paths),
  );
}

/** Divides the tasks of an ordinary plan. Each goes to the outermost parts that need it, so siblings may both run one. */
export function divideByNeed({ root, parents }: Numbered, tasks: readonly Task[]): Division {
  function neededBy(part: number | undefined): ReadonlySet<Task> {
    const paths = new Set(pathsRead(limitedTo(root, lineageOf(part, parents)), ""));
    const needed = new Set(
      tasks.filter(({ fetch }) => bringsAny(fetch.selectionSet, ["", ...fetch.path].join("."), paths)),
    );
    for (const { after } of needed) for (const earlier of after) needed.add(earlier);
    return needed;
  }
  const needs = new Map([undefined, ...parents.keys()].map((part) => [part, neededBy(part)]));
  const ownOf = (part: number) =>
    tasks.filter((task) => needs.get(part)?.has(task) && !needs.get(parents[part])?.has(task));
  return {
    first: tasks.filter((task) => needs.get(undefined)?.has(task)),
    later: new Map([...parents.keys()].map((part) => [part, ownOf(part)])),
  };
}

/** Whether the first part of one division waits for a subgraph that the other's does without. */
export const waitsForMore = (one: Division, other: Division): boolean =>
  one.first.some(({ fetch }) => !other.first.some((task) => task.fetch.subgraph === fetch.subgraph));
