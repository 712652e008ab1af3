import { applicationsOf } from "../../../compose/sdl/schema-index.js";
import { listOf } from "../../../diagnostics/wording.js";
import type { Change } from "../change.js";
import { currentFirst, placesIn, type Sources } from "../places.js";
import type { FederationRule } from "./comparison.js";
import type { FederationFacts, FieldFacts, Resolver } from "./facts.js";

/** A subgraph that joins or leaves an entity gains or loses its key fields, which says nothing new. */
function ownersOnlyIn(facts: FederationFacts, field: FieldFacts, other: FieldFacts): string[] {
  const isKeyIn = (name: string) =>
    facts.keys
      .get(field.parent)
      ?.some(({ subgraph, fields }) => subgraph === name && fields.split(" ").includes(field.name));
  return [...field.resolvers.keys()].filter((name) => !other.resolvers.has(name) && !isKeyIn(name));
}

const settings = [
  { setting: "requires", directive: "requires", code: "REQUIRES_CHANGED", noun: "@requires" },
  { setting: "provides", directive: "provides", code: "PROVIDES_CHANGED", noun: "@provides" },
  { setting: "label", directive: "override", code: "OVERRIDE_LABEL_CHANGED", noun: "@override label" },
] as const;

function* compareResolver(
  sources: Sources,
  coordinate: string,
  subgraph: string,
  before: Resolver | undefined,
  after: Resolver,
): Iterable<Change> {
  for (const { setting, directive, code, noun } of settings) {
    const [from, to] = [before?.[setting], after[setting]];
    if (from === to) continue;
    const predicate =
      from === undefined
        ? `gained the ${noun} "${to}"`
        : to === undefined
          ? `lost the ${noun} "${from}"`
          : `changed its ${noun} from "${from}" to "${to}"`;
    yield {
      code,
      criticality: "dangerous",
      coordinate,
      message: `${coordinate} ${predicate} in ${subgraph}.`,
      locations: placesIn(sources, subgraph, coordinate, (element) => applicationsOf(element, directive)),
      from,
      to,
    };
  }
}

export const compareResolvers: FederationRule = function* ({ before, after, sources }) {
  for (const [coordinate, field] of after.fields) {
    const old = before.fields.get(coordinate);
    if (!old) continue;
    const [gained, lost] = [ownersOnlyIn(after, field, old), ownersOnlyIn(before, old, field)];
    if (gained.length + lost.length > 0 && old.resolvers.size > 0 && field.resolvers.size > 0) {
      const [from, to] = [listOf([...old.resolvers.keys()]), listOf([...field.resolvers.keys()])];
      yield {
        code: "FIELD_OWNER_CHANGED",
        // A new owner gets requests as soon as the supergraph is live.
        criticality: gained.length > 0 ? "dangerous" : "safe",
        coordinate,
        message: `${coordinate} was resolved by ${from}, and is now resolved by ${to}.`,
        locations: currentFirst([...gained, ...lost].flatMap((subgraph) => placesIn(sources, subgraph, coordinate))),
        from,
        to,
      };
    }
    for (const [subgraph, resolver] of field.resolvers) {
      yield* compareResolver(sources, coordinate, subgraph, old.resolvers.get(subgraph), resolver);
    }
  }
};
