import { isRootName } from "../../../compose/sdl/roots.js";
import type { Element } from "../../../compose/sdl/schema-index.js";
import { atCoordinate, type LintContext } from "../context.js";
import type { LintRule } from "../rule.js";

function isVisible(context: LintContext, { coordinate, node, parent }: Element): boolean {
  const { api, facts } = context;
  if (parent && !isVisible(context, parent)) return false;
  if (coordinate.startsWith("@")) return parent !== undefined || Boolean(api.getDirective(node.name.value));
  return facts.coordinates.has(coordinate) && !facts.hidden.has(coordinate);
}

const isDescribed = ({ node }: Element) => "description" in node && Boolean(node.description?.value.trim());

export const elementsHaveDescriptions: LintRule = {
  code: "ALL_ELEMENTS_REQUIRE_DESCRIPTION",
  isOffByDefault: true,
  *check(context) {
    const { elements, index } = context;
    for (const element of elements) {
      const { coordinate } = element;
      const sides = index.all(coordinate);
      if (sides[0] !== element || isRootName(coordinate) || sides.some(isDescribed)) continue;
      if (!isVisible(context, element)) continue;
      yield {
        ...atCoordinate(index, coordinate),
        message: `${coordinate} has no description.`,
        help: `Write one above it, in double quotes.${sides.length > 1 ? " One subgraph's is enough." : ""}`,
      };
    }
  },
};
