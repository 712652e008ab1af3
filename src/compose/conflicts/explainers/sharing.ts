import { Kind } from "graphql";
import { closest } from "../../../diagnostics/wording.js";
import { argumentOf, isFederationDirective } from "../../sdl/links.js";
import { applicationsOf, type Element, ownerName } from "../../sdl/schema-index.js";
import { type Conflict, type Explainer, sideAt } from "../conflict.js";
import { importReminder, keysOf, resolvingSides, roleOf, selectedCoordinates, subgraphsOf } from "../subgraph-facts.js";

function overrideSourceOf(side: Element): unknown {
  return argumentOf(applicationsOf(side, "override")[0], "from");
}

/** Those who resolve the field after overrides, and those who do so through an `@interfaceObject`. */
export function sharingSides(conflict: Conflict): Element[] {
  const direct = resolvingSides(conflict);
  const overridden = new Set(direct.map(overrideSourceOf));
  const named = conflict.nodes.flatMap((node) => conflict.index.enclosing(node) ?? []);
  return [...new Set([...direct.filter(({ subgraph }) => !overridden.has(subgraph)), ...named])];
}

function fixMisspeltOverride({ index }: Conflict, sides: readonly Element[]): string | undefined {
  for (const side of sides) {
    const source = overrideSourceOf(side);
    if (typeof source !== "string" || index.linksOf(source)) continue;
    const others = sides.filter((other) => other !== side).map(({ subgraph }) => subgraph);
    return `No subgraph is named "${source}". In ${side.subgraph}, write @override(from: "${closest(source, others) ?? others[0]}").`;
  }
  return undefined;
}

/** Key fields are shared without saying so, which makes a forgotten `@key` look like a sharing fault. */
function fixMissingKey({ index, coordinate }: Conflict, exclusive: readonly Element[]): string | undefined {
  const type = ownerName(coordinate);
  const key = keysOf(index, type).find(({ fields }) => selectedCoordinates(index, type, fields).includes(coordinate));
  if (!key || exclusive.some(({ subgraph }) => keysOf(index, type, subgraph).length > 0)) return undefined;
  return `Add @key(fields: "${key.fields}") to ${type} in ${subgraphsOf(exclusive)}, or mark the field @shareable there.${importReminder(exclusive, "key")}`;
}

function fixSharing({ coordinate }: Conflict, sides: readonly Element[], exclusive: readonly Element[]): string {
  const share = `If each subgraph gives the same value, add @shareable in ${subgraphsOf(exclusive)}.${importReminder(exclusive, "shareable")}`;
  const target = sides.findLast(({ links }) => links.federation);
  const source = sides.find((side) => side !== target);
  const canMove = sides.length === 2 && target && source && sides.every((side) => side.coordinate === coordinate);
  const move = canMove
    ? `To move the field, add @override(from: "${source.subgraph}") in ${target.subgraph}. Otherwise remove or rename one.`
    : "Otherwise keep the field in one subgraph, and remove or rename the others.";
  return `${share}\n${move}`;
}

export const explainFieldSharing: Explainer = (conflict) => {
  if (conflict.message.includes("root level subscription")) {
    return {
      message: `${conflict.coordinate} is @shareable, which a subscription cannot be.`,
      help: "Remove @shareable, and keep the subscription in one subgraph.",
    };
  }
  const sides = sharingSides(conflict).filter(({ node }) => node.kind === Kind.FIELD_DEFINITION);
  const exclusive = sides.filter((side) => roleOf(conflict, side) === "exclusive");
  if (exclusive.length === 0) return {};
  return {
    message: `${conflict.coordinate} is resolved by ${subgraphsOf(sides)}, but is not @shareable in ${subgraphsOf(exclusive)}.`,
    sides: sides.map((side) => sideAt(side, exclusive.includes(side) ? "not @shareable" : undefined)),
    help:
      fixMisspeltOverride(conflict, sides) ??
      fixMissingKey(conflict, exclusive) ??
      fixSharing(conflict, sides, exclusive),
  };
};

/** The composer reports this once from each end, so both get one wording and become one diagnostic. */
export const explainDoubleOverride: Explainer = ({ coordinate, index }) => {
  const sides = index.sides(coordinate).filter((side) => overrideSourceOf(side) !== undefined);
  return {
    message: `${coordinate} has @override in ${subgraphsOf(sides)}, and a field can have only one.`,
    sides: sides.map((side) => ({ node: applicationsOf(side, "override")[0] })),
    help: "Keep @override only in the subgraph that should resolve the field.",
  };
};

export const explainSelfOverride: Explainer = ({ coordinate, index }) => {
  const others = index.sides(coordinate).filter((side) => overrideSourceOf(side) !== side.subgraph);
  const [source] = others;
  return {
    help: source
      ? `Name the subgraph that the field comes from: @override(from: "${source.subgraph}").`
      : "No other subgraph has this field, so remove @override.",
  };
};

export const explainMismatchedRuntimeTypes: Explainer = (conflict) => {
  const [, query, coordinate = conflict.coordinate] =
    /query:\n([\s\S]*?)\nShared field "([^"]+)"/.exec(conflict.message) ?? [];
  if (!query) return {};
  const named = resolvingSides(conflict, coordinate).filter(({ subgraph }) =>
    conflict.message.includes(`"${subgraph}"`),
  );
  const message = conflict.message.slice(conflict.message.indexOf("Shared field"));
  return {
    coordinate,
    message,
    sides: named.map((side) => sideAt(side)),
    ...(conflict.severity === "error" && { query }),
  };
};

export const explainOverrideCollision: Explainer = ({ coordinate, index, message }) => {
  const [, subgraph = "", where = "", directive = ""] =
    /on subgraph "([^"]+)" since .* on "([^"]+)" is marked with directive "@(\w+)"/.exec(message) ?? [];
  const overriding = index.in(subgraph, coordinate);
  const other = index.in(where, coordinate);
  if (!overriding || !other || !isFederationDirective(directive)) return {};
  return {
    sides: [
      { node: applicationsOf(overriding, "override")[0] },
      { node: applicationsOf(other, directive)[0] ?? other.node },
    ],
  };
};
