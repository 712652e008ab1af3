import { Kind, print } from "graphql";
import { append } from "../../../diagnostics/append.js";
import { listOf } from "../../../diagnostics/wording.js";
import { applicationsOf, type Element, type SchemaIndex } from "../../sdl/schema-index.js";
import { type Conflict, type Explainer, type Explanation, sideAt } from "../conflict.js";
import { resolvingSides, roleOf, subgraphsOf, typeTextOf } from "../subgraph-facts.js";

type Trait = (side: Element) => string;

function groupBy(sides: readonly Element[], trait: Trait): [string, Element[]][] {
  const groups = new Map<string, Element[]>();
  for (const side of sides) append(groups, trait(side), side);
  return [...groups];
}

/** `Int in products but String in orders`. */
function contrast(sides: readonly Element[], trait: Trait): string {
  const [first, ...others] = groupBy(sides, trait).map(([value, group]) => `${value} in ${subgraphsOf(group)}`);
  return `${first} but ${listOf(others)}`;
}

/** Names the odd ones out when most subgraphs agree. */
function followMajority(sides: readonly Element[], trait: Trait): string | undefined {
  const [value, group] = groupBy(sides, trait).find(([, { length }]) => length > sides.length / 2) ?? [];
  if (!group) return undefined;
  return `Change it to ${value} in ${subgraphsOf(sides.filter((side) => !group.includes(side)))}, as in ${subgraphsOf(group)}`;
}

function defaultOf({ node }: Element): string {
  return node.kind === Kind.INPUT_VALUE_DEFINITION && node.defaultValue ? print(node.defaultValue) : "nothing";
}

function everywhere(sides: readonly Element[]): string {
  return sides.length === 2 ? "both subgraphs" : "every subgraph";
}

function mismatch({ coordinate }: Conflict, verb: string, sides: Element[], trait: Trait, help: string): Explanation {
  if (groupBy(sides, trait).length < 2) return {};
  return {
    message: `${coordinate} ${verb} ${contrast(sides, trait)}.`,
    sides: sides.map((side) => sideAt(side)),
    help,
  };
}

export const explainTypeMismatch: Explainer = (conflict) => {
  const sides = resolvingSides(conflict);
  const noun = conflict.coordinate.endsWith(")") ? "argument" : "field";
  const fix = followMajority(sides, typeTextOf) ?? `Give the ${noun} the same type in ${everywhere(sides)}`;
  return mismatch(conflict, "is", sides, typeTextOf, `${fix}, or rename one.`);
};

/** A subgraph that gives no default conflicts with none. */
export const explainDefaultMismatch: Explainer = (conflict) => {
  const sides = resolvingSides(conflict).filter(({ node }) => "defaultValue" in node && node.defaultValue);
  const fix = followMajority(sides, defaultOf) ?? `Give it the same default in ${everywhere(sides)}`;
  return mismatch(conflict, "defaults to", sides, defaultOf, `${fix}.`);
};

/** An `@external` copy that matches its original has no part in another copy's mismatch. */
function explainExternal(verb: string, trait: Trait): Explainer {
  return (conflict) => {
    const owners = resolvingSides(conflict);
    const externals = conflict.index.sides(conflict.coordinate).filter((side) => roleOf(conflict, side) === "external");
    const differing = externals.filter((copy) => owners.some((owner) => trait(owner) !== trait(copy)));
    const help = `An @external field must match its original. In ${subgraphsOf(differing)}, write it as ${subgraphsOf(owners, "or")} does.`;
    return {
      ...mismatch(conflict, verb, [...owners, ...differing], trait, help),
      sides: [
        ...owners.map((side) => sideAt(side, "the original")),
        ...differing.map((side) => sideAt(side, "the @external copy")),
      ],
    };
  };
}

export const explainExternalTypeMismatch = explainExternal("is", typeTextOf);
export const explainExternalDefaultMismatch = explainExternal("defaults to", defaultOf);

const kindNames: Readonly<Record<string, string>> = {
  Object: "an object type",
  Interface: "an interface",
  Union: "a union",
  Enum: "an enum",
  Scalar: "a scalar",
  InputObject: "an input type",
};

/** An `@interfaceObject` merges as an interface. */
export function kindOf(index: SchemaIndex, { coordinate, subgraph, node }: Element): string {
  const standsForInterface = index
    .all(coordinate, subgraph)
    .some((part) => applicationsOf(part, "interfaceObject").length > 0);
  return (
    kindNames[standsForInterface ? "Interface" : node.kind.replace(/Type(Definition|Extension)$/, "")] ?? node.kind
  );
}

export const explainKindMismatch: Explainer = (conflict) => {
  const sides = conflict.index.sides(conflict.coordinate);
  const trait: Trait = (side) => kindOf(conflict.index, side);
  const objects = sides.filter((side) => trait(side) === kindNames.Object);
  const extendsEntityInterface =
    objects.length > 0 &&
    sides.some((side) => trait(side) === kindNames.Interface && applicationsOf(side, "key").length > 0);
  const help = extendsEntityInterface
    ? `To add fields to the interface from ${subgraphsOf(objects)}, mark the type @interfaceObject there. Otherwise rename one.`
    : `${followMajority(sides, trait) ?? `Make it the same kind of type in ${everywhere(sides)}`}, or rename one.`;
  return mismatch(conflict, "is", sides, trait, help);
};
