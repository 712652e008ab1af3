import {
  type GraphQLCompositeType,
  type GraphQLSchema,
  getNamedType,
  isCompositeType,
  isTypeSubTypeOf,
  Kind,
  type SelectionSetNode,
} from "graphql";
import { responseNameOf } from "../../fragments.js";
import type { CompiledFetch } from "./compile-fetch.js";
import { Refusal } from "./refusal.js";
import { isField, type Selections } from "./select.js";

/** The keys that some fetch selects, as a tree. */
type Fetched = Map<string, Fetched>;

function branch(tree: Fetched, key: string): Fetched {
  const inner = tree.get(key) ?? new Map();
  tree.set(key, inner);
  return inner;
}

function record(tree: Fetched, { selections }: SelectionSetNode): void {
  for (const node of selections) {
    if (node.kind === Kind.INLINE_FRAGMENT) record(tree, node.selectionSet);
    if (node.kind !== Kind.FIELD) continue;
    const inner = branch(tree, responseNameOf(node));
    if (node.selectionSet) record(inner, node.selectionSet);
  }
}

/**
 * The planner leaves out a field that it cannot reach, where it should fail. It also leaves out fragments on types
 * that cannot occur at their place, which is right. So a field must be fetched if it applies to every object there.
 */
export function requireCoverage(
  root: Selections,
  rootType: GraphQLCompositeType,
  fetches: readonly CompiledFetch[],
  api: GraphQLSchema,
): void {
  const fetched: Fetched = new Map();
  for (const { path, selectionSet } of fetches) record(path.reduce(branch, fetched), selectionSet);

  // Two fragments may select one key, and then the tree cannot tell whose fields lie below it.
  const users = new Map<Fetched, Set<GraphQLCompositeType>>();
  const unreached: { coordinate: string; under: readonly Fetched[] }[] = [];
  function check(
    selections: Selections,
    type: GraphQLCompositeType,
    tree: Fetched,
    isNarrowed: boolean,
    under: readonly Fetched[],
  ): void {
    for (const selected of selections) {
      if (!isField(selected)) {
        check(selected.selections, type, tree, isNarrowed || !isTypeSubTypeOf(api, type, selected.condition), under);
        continue;
      }
      if (selected.isDenied) continue;
      const { key, parent, definition } = selected;
      const inner = tree.get(key);
      if (!inner && !isNarrowed && !key.startsWith("__"))
        unreached.push({ coordinate: `${parent.name}.${definition.name}`, under });
      const innerType = getNamedType(definition.type);
      if (!inner || !selected.selections || !isCompositeType(innerType)) continue;
      users.set(inner, (users.get(inner) ?? new Set<GraphQLCompositeType>()).add(parent));
      check(selected.selections, innerType, inner, false, isNarrowed ? [...under, inner] : under);
    }
  }
  check(root, rootType, fetched, false, []);

  const certain = unreached.find(({ under }) => under.every((tree) => users.get(tree)?.size === 1));
  if (certain)
    throw new Refusal(
      "QUERY_PLANNING_FAILED",
      `No subgraph can resolve ${certain.coordinate} at this place in the operation.`,
    );
}
