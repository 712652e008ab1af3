import { applicationsOf, type Element } from "../../sdl/schema-index.js";
import { type Explainer, sideAt } from "../conflict.js";
import { namedTypeOf, subgraphsOf } from "../subgraph-facts.js";

function isHidden(element: Element): boolean {
  return applicationsOf(element, "inaccessible").length > 0;
}

export const explainReferencedInaccessible: Explainer = ({ index, message }) => {
  const [, type = "", user = ""] = /^Type "(\w+)" is @inaccessible but is referenced by "([^"]+)"/.exec(message) ?? [];
  const hidden = index.all(type).filter(isHidden);
  const uses = index.sides(user).filter(({ node }) => "type" in node && namedTypeOf(node.type) === type);
  if (hidden.length === 0) return {};
  return {
    message: `${type} is @inaccessible in ${subgraphsOf(hidden)}, but clients can see ${user}, which has that type.`,
    sides: [...hidden.map((side) => sideAt(side, "hidden here")), ...uses.map((side) => sideAt(side, "used here"))],
    help: `Mark ${user} @inaccessible too, or remove @inaccessible from ${type} in ${subgraphsOf(hidden)}.`,
  };
};

/** The composer also names subgraphs where the element is optional, which have no part in this. */
export const explainRequiredInaccessible: Explainer = ({ index, coordinate }) => {
  const sides = index.sides(coordinate);
  const required = sides.filter(({ node }) => "type" in node && node.type.kind === "NonNullType");
  return {
    sides: sides
      .filter((side) => isHidden(side) || required.includes(side))
      .map((side) => sideAt(side, isHidden(side) ? "hidden here" : "required here")),
    help: `Clients cannot send what they cannot see. Make ${coordinate} optional or give it a default in ${subgraphsOf(required)}, or remove @inaccessible.`,
  };
};
