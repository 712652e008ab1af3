import { Kind } from "graphql";
import { namedTypeOf } from "../../../compose/conflicts/subgraph-facts.js";
import { isRootName } from "../../../compose/sdl/roots.js";
import { ownerName } from "../../../compose/sdl/schema-index.js";
import { atElement, type LintContext } from "../context.js";
import type { LintRule } from "../rule.js";

/** Fields count in every subgraph, `@inaccessible` and `@external` ones too, since `@requires` may select those. */
function reachableTypes({ elements, subtypes }: LintContext): Set<string> {
  const uses = new Map<string, Set<string>>();
  for (const { coordinate, node } of elements) {
    if (!("type" in node)) continue;
    const owner = ownerName(coordinate);
    uses.set(owner, (uses.get(owner) ?? new Set<string>()).add(namedTypeOf(node.type)));
  }

  const returned = new Set([...uses.keys()].filter((name) => isRootName(name) || name.startsWith("@")));
  const reached = new Set<string>();
  const reach = (type: string) => {
    if (reached.has(type)) return;
    reached.add(type);
    for (const used of uses.get(type) ?? []) returned.add(used);
  };
  for (const type of returned) {
    reach(type);
    for (const member of subtypes.below(type)) returned.add(member);
    // A fragment can name the type's interfaces, but that leads to none of their other implementations.
    for (const abstract of subtypes.above(type)) if (uses.has(abstract)) reach(abstract);
  }
  return reached;
}

export const typesAreReachable: LintRule = {
  code: "DEFINED_TYPES_ARE_UNUSED",
  *check(context) {
    const { elements, index } = context;
    const reached = reachableTypes(context);
    for (const element of elements) {
      const { coordinate, subgraph, node, parent } = element;
      if (parent || node.kind === Kind.DIRECTIVE_DEFINITION || reached.has(coordinate) || isRootName(coordinate))
        continue;
      if (index.in(subgraph, coordinate) !== element) continue;
      yield {
        ...atElement(index, element),
        message: `No operation can reach ${coordinate}, through ${subgraph} or any other subgraph.`,
        help: `Delete ${coordinate}, or add the field that was meant to use it.`,
      };
    }
  },
};
