import { closest } from "../../../diagnostics/wording.js";
import { interfacesOf, isRequired } from "../../nodes.js";
import { type Element, ownerName, parentCoordinate } from "../../sdl/schema-index.js";
import { type Conflict, type Explainer, sideAt } from "../conflict.js";
import { resolvingSides, roleOf, subgraphsOf, typeTextOf } from "../subgraph-facts.js";

function lacking({ index }: Conflict, holders: readonly Element[], coordinate: string): Element[] {
  return holders.filter(({ subgraph }) => !index.in(subgraph, coordinate));
}

function declarationOf(element: Element): string {
  return `\`${element.node.name.value}: ${typeTextOf(element)}\``;
}

/** A subgraph where the argument or input field is optional has no part in this. */
export const explainRequiredMissing: Explainer = (conflict) => {
  const { coordinate } = conflict;
  const required = resolvingSides(conflict).filter(({ node }) => isRequired(node));
  const missing = lacking(conflict, resolvingSides(conflict, parentCoordinate(coordinate)), coordinate);
  const [example] = required;
  if (!example || missing.length === 0) return {};
  return {
    message: `${coordinate} is required in ${subgraphsOf(required)} but missing in ${subgraphsOf(missing)}.`,
    sides: [
      ...required.map((side) => sideAt(side, "required here")),
      ...missing.map((side) => sideAt(side, `has no ${example.node.name.value}`)),
    ],
    help: `Add ${declarationOf(example)} in ${subgraphsOf(missing)}. Or make it optional in ${subgraphsOf(required)}, which leaves it out of the API until every subgraph has it.`,
  };
};

export const explainExternalArgumentMissing: Explainer = (conflict) => {
  const { index, message } = conflict;
  const coordinate = /missing argument "([^"]+)"/.exec(message)?.[1] ?? "";
  const owners = resolvingSides(conflict, coordinate);
  const copies = index.sides(conflict.coordinate).filter((side) => roleOf(conflict, side) === "external");
  const missing = lacking(conflict, copies, coordinate);
  const [example] = owners;
  if (!example) return {};
  return {
    coordinate,
    message: `${coordinate} is in ${subgraphsOf(owners)} but missing from the @external field in ${subgraphsOf(missing)}.`,
    sides: [
      ...owners.map((side) => sideAt(side, "the original")),
      ...missing.map((side) => sideAt(side, "the @external copy")),
    ],
    help: `Add the argument ${declarationOf(example)} in ${subgraphsOf(missing)}.`,
  };
};

export const explainEnumValueMismatch: Explainer = (conflict) => {
  const { index, message } = conflict;
  const type = ownerName(conflict.coordinate);
  const value = /but value "([^"]+)"/.exec(message)?.[1];
  const [input, output] = [...message.matchAll(/as type of "([^"]+)"/g)].map(([, use]) => use);
  const coordinate = `${type}.${value}`;
  const having = index.sides(coordinate);
  const missing = lacking(conflict, index.sides(type), coordinate);
  return {
    coordinate,
    message: `${coordinate} is in ${subgraphsOf(having)} but not in ${subgraphsOf(missing)}. ${type} is both an input (${input}) and an output (${output}), so its values must match.`,
    sides: [...having.map((side) => sideAt(side)), ...missing.map((side) => sideAt(side, `has no ${value}`))],
    help: `Add ${value} to ${type} in ${subgraphsOf(missing)}, or mark it @inaccessible in ${subgraphsOf(having)} until every subgraph has it.`,
  };
};

export const explainEmptyMerge: Explainer = ({ coordinate, index, code }) => {
  const sides = index.sides(coordinate);
  const member = code === "EMPTY_MERGED_ENUM_TYPE" ? "value" : "field";
  return {
    message: `${coordinate} would be empty: an input keeps only what every subgraph has, and ${subgraphsOf(sides)} share no ${member}.`,
    sides: sides.map((side) => sideAt(side)),
    help: `Give ${coordinate} the same ${member}s in ${subgraphsOf(sides)}, or rename one if they are different things.`,
  };
};

/** `otherwise` starts in lower case. */
function suggest(name: string, candidates: readonly Element[], otherwise: string): string {
  const match = closest(name, new Set(candidates.map(({ node }) => node.name.value).filter((other) => other !== name)));
  return match
    ? `Did you mean ${match}? Otherwise ${otherwise}`
    : otherwise.charAt(0).toUpperCase() + otherwise.slice(1);
}

export const explainExternalWithoutOwner: Explainer = ({ coordinate, index }) => {
  const sides = index.sides(coordinate);
  const [example] = sides;
  if (!example) return {};
  const others = index.members(ownerName(coordinate)).filter(({ subgraph }) => !index.in(subgraph, coordinate));
  return {
    message: `${coordinate} is @external in ${subgraphsOf(sides)}, and no subgraph resolves it.`,
    sides: sides.map((side) => sideAt(side)),
    help: suggest(
      example.node.name.value,
      others,
      "define the field without @external in the subgraph that has its data.",
    ),
  };
};

export const explainExtensionWithoutBase: Explainer = ({ coordinate, index }) => {
  const sides = index.sides(coordinate);
  return {
    message: `${coordinate} is extended in ${subgraphsOf(sides)}, and no subgraph defines it.`,
    sides: sides.map((side) => sideAt(side)),
    help: suggest(
      coordinate,
      index.members(),
      `drop \`extend\` or @extends in one subgraph, or add the subgraph that defines ${coordinate}.`,
    ),
  };
};

export const explainUnimplementedField: Explainer = ({ coordinate, index, message, subgraph }) => {
  const type = /but type "([^"]+)"/.exec(message)?.[1];
  const declared = index.sides(coordinate);
  const [example] = declared;
  if (subgraph !== undefined || !type || !example) return {};
  const contract = ownerName(coordinate);
  const implementers = index.all(type).filter(({ node }) => interfacesOf(node).includes(contract));
  return {
    message: `${type} implements ${contract} in ${subgraphsOf(implementers)} but lacks ${coordinate}, which ${subgraphsOf(declared)} declares.`,
    sides: [
      ...declared.map((side) => sideAt(side, "declared here")),
      ...implementers.map((side) => sideAt(side, `has no ${example.node.name.value}`)),
    ],
    help: `Add ${declarationOf(example)} to ${type} in ${subgraphsOf(implementers, "or")}, or remove it from ${contract}.`,
  };
};

export const explainMissingImplementation: Explainer = ({ coordinate, index, nodes, subgraph = "" }) => {
  const elsewhere = index
    .members()
    .filter(({ node }) => node.kind.startsWith("ObjectType") && interfacesOf(node).includes(coordinate))
    .filter((type) => !index.in(subgraph, type.coordinate));
  if (elsewhere.length === 0) return {};
  const key = nodes.find((node) => index.locate(node)) ?? index.in(subgraph, coordinate)?.node;
  return { sides: [{ node: key }, ...elsewhere.map((side) => sideAt(side, `missing in ${subgraph}`))] };
};
