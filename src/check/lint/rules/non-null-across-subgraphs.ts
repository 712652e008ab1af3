import { isNonNullType } from "graphql";
import { compareText } from "../../../diagnostics/order.js";
import { listOf } from "../../../diagnostics/wording.js";
import { type LintContext, placeOf } from "../context.js";
import { parseFieldSet, selectedFields } from "../field-set.js";
import { type Climb, compareClimbs, worstClimbs } from "../hops/climbs.js";
import { type Hop, Positions, type Step } from "../hops/positions.js";
import type { LintRule, Remark } from "../rule.js";

/** The innermost fields of a path that are shown, besides the outermost. */
const MAX_SHOWN = 6;

interface Risk {
  readonly coordinate: string;
  readonly hop: Hop;
  readonly climb: Climb;
}

const nameOf = (step: Step | undefined) => `${step?.from.type}.${step?.field?.name}`;

function pathOf({ coordinate, climb }: Risk): string {
  const names = [coordinate];
  for (let at: Climb | undefined = climb; at?.step && names.length <= MAX_SHOWN; at = at.rest)
    names.push(nameOf(at.step));
  if (climb.length > MAX_SHOWN + 1) names.push(`(${climb.length - MAX_SHOWN - 1} more)`);
  if (climb.length > MAX_SHOWN) names.push(nameOf(climb.top));
  return names.join(" → ");
}

function lossOf({ loss, top }: Climb): string {
  if (loss === "response") return "the whole response";
  return { item: "an item of ", list: "the whole list ", field: "" }[loss] + nameOf(top);
}

function requiredSubgraphs({ index, facts }: LintContext, { from, sources }: Hop): string[] {
  return sources.flatMap(({ resolver: { requires }, subgraph }) =>
    [...selectedFields(index, from.type, requires ? parseFieldSet(requires) : [])].flatMap(({ parent, name }) => {
      const resolvers = facts.fields.get(`${parent}.${name}`)?.resolvers;
      return resolvers && !resolvers.has(subgraph) ? [...resolvers.keys()] : [];
    }),
  );
}

function describe(context: LintContext, risk: Risk): Remark {
  const { index } = context;
  const { coordinate, hop, climb } = risk;
  const { subgraph: origin = "", type } = hop.from;
  const subgraphs = hop.sources.map(({ subgraph }) => subgraph);
  const others = subgraphs.filter((subgraph) => subgraph !== origin);
  const needed = [...new Set(others.length > 0 ? others : requiredSubgraphs(context, hop))];
  const down = listOf(needed, "or") || "another subgraph";
  const cause =
    others.length > 0
      ? `${down} resolves it for the ${type} that ${origin} returns`
      : `${origin} resolves it with @requires, from what ${down} returns`;
  const entry = index.in(origin, nameOf(climb.step));
  const canProvide =
    entry && others.length === subgraphs.length && !hop.sources.some(({ resolver }) => resolver.requires);
  return {
    coordinate,
    subgraphs,
    message: `${coordinate} is non-null, but ${cause}. If ${down} is down, the null takes ${lossOf(climb)}: ${pathOf(risk)}.`,
    locations: hop.sources.flatMap(({ subgraph, coordinate }) => {
      const element = index.in(subgraph, coordinate);
      return element ? placeOf(index, element.node) : [];
    }),
    related: entry && others.length > 0 ? placeOf(index, entry.node, `returns the ${type} without it`) : [],
    help: [
      `Make it nullable (${hop.field.name}: ${String(hop.field.type).slice(0, -1)}), so that an outage costs only this field.`,
      "That is a breaking change once clients use it.",
      ...(canProvide ? [`If ${origin} has the value, it can @provides it on ${entry.coordinate} instead.`] : []),
    ].join(" "),
  };
}

export const nonNullAcrossSubgraphs: LintRule = {
  code: "NON_NULL_FIELD_CROSSES_SUBGRAPHS",
  check(context) {
    const positions = new Positions(context);
    const climbs = worstClimbs(positions);
    const worst = new Map<string, Risk>();
    for (const hop of positions.hops) {
      const coordinate = hop.sources[0]?.coordinate;
      const climb = climbs.get(hop.from);
      if (!coordinate || !climb || !isNonNullType(hop.field.type)) continue;
      const known = worst.get(coordinate);
      if (!known || compareClimbs(climb, known.climb) < 0) worst.set(coordinate, { coordinate, hop, climb });
    }
    return [...worst.values()]
      .sort((a, b) => compareClimbs(a.climb, b.climb) || compareText(a.coordinate, b.coordinate))
      .map((risk) => describe(context, risk));
  },
};
