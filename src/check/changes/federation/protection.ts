import { print } from "graphql";
import type { FederationDirective } from "../../../compose/sdl/links.js";
import { applicationsOf, type SchemaIndex } from "../../../compose/sdl/schema-index.js";
import type { Location } from "../../../diagnostics/diagnostic.js";
import { currentFirst, type Focus, placesIn, type Sources, subgraphsWith } from "../places.js";
import type { FederationRule } from "./comparison.js";
import type { Alternatives, FederationFacts, Protection } from "./facts.js";

const ANYONE: Alternatives = [[]];

const kinds = [
  {
    directive: "authenticated",
    loosened: "AUTHENTICATED_REMOVED",
    tightened: "AUTHENTICATED_ADDED",
    declared: ({ authenticated }: Protection) => (authenticated ? [["a login"]] : undefined),
    // Only a client that has logged in can have a scope.
    enforced: ({ authenticated, scopes }: Protection) =>
      authenticated || scopes?.every(({ length }) => length > 0) ? [["a login"]] : undefined,
  },
  {
    directive: "requiresScopes",
    loosened: "SCOPES_LOOSENED",
    tightened: "SCOPES_TIGHTENED",
    declared: ({ scopes }: Protection) => scopes,
    enforced: ({ scopes }: Protection) => scopes,
  },
  {
    directive: "policy",
    loosened: "POLICY_LOOSENED",
    tightened: "POLICY_TIGHTENED",
    declared: ({ policies }: Protection) => policies,
    enforced: ({ policies }: Protection) => policies,
  },
] as const;

/** A field is also guarded by what guards its parent type and its own type. */
function guardsOf(facts: FederationFacts, coordinate: string): Protection[] {
  const field = facts.fields.get(coordinate);
  return [coordinate, ...(field ? [field.parent, field.type] : [])].flatMap(
    (name) => facts.protections.get(name) ?? [],
  );
}

/** Whether everyone who meets all of the guards, and holds `held`, also meets the rule. */
function implies(
  [guard, ...others]: readonly Alternatives[],
  rule: Alternatives,
  held: readonly string[] = [],
): boolean {
  if (rule.some((names) => names.every((name) => held.includes(name)))) return true;
  return guard?.every((names) => implies(others, rule, [...held, ...names])) ?? false;
}

function describe(rule: Alternatives | undefined): string | undefined {
  return rule
    ?.map((names) => names.toSorted().join(" and ") || "nothing")
    .sort()
    .join(", or ");
}

function placesOf(sources: Sources, coordinate: string, directive: FederationDirective): Location[] {
  const focus: Focus = (element) => applicationsOf(element, directive);
  const state = (index: SchemaIndex, name: string) => index.all(coordinate, name).flatMap(focus).map(print).join();
  const all = subgraphsWith(sources, coordinate);
  const changed = all.filter((name) => state(sources.before, name) !== state(sources.after, name));
  return currentFirst(
    (changed.length > 0 ? changed : all).flatMap((name) => placesIn(sources, name, coordinate, focus)),
  );
}

/** A rule that both admits and shuts out someone new counts as loosened. */
export const compareProtection: FederationRule = function* ({ before, after, sources }) {
  for (const [coordinate, protection] of after.protections) {
    const old = before.protections.get(coordinate);
    if (!old) continue;
    for (const { directive, loosened, tightened, declared, enforced } of kinds) {
      const [from, to] = [describe(declared(old)), describe(declared(protection))];
      if (from === to) continue;
      const holds = (facts: FederationFacts, rule: Alternatives | undefined) =>
        implies(
          guardsOf(facts, coordinate).map((guard) => enforced(guard) ?? ANYONE),
          rule ?? ANYONE,
        );
      const code = !holds(after, declared(old))
        ? loosened
        : !holds(before, declared(protection))
          ? tightened
          : undefined;
      if (!code) continue;
      const predicate = !to
        ? `no longer requires ${from}`
        : from
          ? `required ${from}, and now requires ${to}`
          : `now requires ${to}`;
      const message = `${coordinate} ${predicate} (@${directive}).`;
      yield {
        code,
        criticality: "dangerous",
        coordinate,
        message,
        locations: placesOf(sources, coordinate, directive),
        from,
        to,
      };
    }
  }
};

export const compareHiding: FederationRule = function* ({ before, after, sources }) {
  for (const coordinate of before.hidden) {
    if (!after.coordinates.has(coordinate) || after.hidden.has(coordinate)) continue;
    // Its type or field may hide it still.
    const [type = "", field = ""] = coordinate.split(/[.(]/);
    if (after.hidden.has(type) || after.hidden.has(`${type}.${field}`)) continue;
    yield {
      code: "INACCESSIBLE_REMOVED",
      criticality: "dangerous",
      coordinate,
      message: `${coordinate} is no longer @inaccessible, so clients can see it.`,
      locations: placesOf(sources, coordinate, "inaccessible"),
    };
  }
};
