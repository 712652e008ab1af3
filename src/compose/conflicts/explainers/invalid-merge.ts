import { interfacesOf } from "../../nodes.js";
import { type Conflict, type Explainer, type Explanation, sideAt } from "../conflict.js";
import { namedTypeOf, subgraphsOf } from "../subgraph-facts.js";
import { explainKindMismatch } from "./mismatch.js";

/** Merging throws at a union member or an interface of another kind, and loses the mismatch that it had found. */
function explainWrongKind(conflict: Conflict): Explanation | undefined {
  const coordinate = /^Cannot (?:add non-object|implement non-interface) type (\w+)/.exec(conflict.message)?.[1];
  if (!coordinate) return undefined;
  const explanation = explainKindMismatch({ ...conflict, coordinate });
  if (explanation.message) return { ...explanation, coordinate, code: "TYPE_KIND_MISMATCH" };
  return { coordinate, sides: conflict.index.sides(coordinate) };
}

function explainInheritedInterface({ index, message }: Conflict): Explanation | undefined {
  const [, type, outer, inner] =
    /^Type (\w+) must implement (\w+) because it is implemented by (\w+)/.exec(message) ?? [];
  if (!type || !outer || !inner) return undefined;
  const implementing = (name: string, contract: string) =>
    index.all(name).filter(({ node }) => interfacesOf(node).includes(contract));
  const [lacking, causes] = [implementing(type, inner), implementing(inner, outer)];
  return {
    coordinate: type,
    message: `${type} implements ${inner} in ${subgraphsOf(lacking)} but not ${outer}, which ${inner} implements in ${subgraphsOf(causes)}.`,
    sides: [...lacking.map((side) => sideAt(side, `lacks ${outer}`)), ...causes.map((side) => sideAt(side))],
    help: `Define ${outer} in ${subgraphsOf(lacking, "or")}, and let ${inner} and ${type} implement it there.`,
  };
}

function explainLostDefault({ index, message, coordinate }: Conflict): Explanation | undefined {
  const node = index.all(coordinate)[0]?.node;
  if (!message.startsWith("Invalid default value") || !node || !("type" in node)) return undefined;
  return {
    help: `An input keeps only the values and fields that every subgraph has. Add those in this default to ${namedTypeOf(node.type)} in every subgraph that defines it, or change the default.`,
  };
}

/** For subgraphs that are each valid GraphQL, and whose merged schema is not. */
export const explainInvalidMerge: Explainer = (conflict) =>
  explainWrongKind(conflict) ?? explainInheritedInterface(conflict) ?? explainLostDefault(conflict) ?? {};
