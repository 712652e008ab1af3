import { print } from "graphql";
import { AUTHENTICATED, type Demand, type Right, SCOPE } from "../../../artifact/access.js";
import type { FederationDirective } from "../../../compose/sdl/links.js";
import { applicationsOf, type SchemaIndex } from "../../../compose/sdl/schema-index.js";
import type { Location } from "../../../diagnostics/diagnostic.js";
import { currentFirst, type Focus, placesIn, type Sources, subgraphsWith } from "../places.js";
import type { FederationRule } from "./comparison.js";
import type { FederationFacts } from "./facts.js";

const ANYONE: Demand = [[]];

const kinds = [
  { directive: "authenticated", loosened: "AUTHENTICATED_REMOVED", tightened: "AUTHENTICATED_ADDED" },
  { directive: "requiresScopes", loosened: "SCOPES_LOOSENED", tightened: "SCOPES_TIGHTENED" },
  { directive: "policy", loosened: "POLICY_LOOSENED", tightened: "POLICY_TIGHTENED" },
] as const;

/** A field is also guarded by what guards its parent type and its own type. */
function guardsOf(facts: FederationFacts, coordinate: string): Demand[] {
  const field = facts.fields.get(coordinate);
  return [coordinate, ...(field ? [field.parent, field.type] : [])].flatMap((name) => [
    ...(facts.protections.get(name)?.values() ?? []),
  ]);
}

/** What a guard shows about the rights that a rule names. Leaving out the others keeps the cases of `implies` few. */
function bearingOn(rule: Demand, guard: Demand): Demand {
  const named = [...new Set(rule.flat())];
  // Only a client that has logged in can have a scope.
  const gives = (rights: readonly Right[], right: Right) =>
    rights.includes(right) || (right === AUTHENTICATED && rights.some((each) => each.startsWith(SCOPE)));
  const lists = guard.map((rights) => named.filter((right) => gives(rights, right)));
  return [...new Map(lists.map((rights) => [JSON.stringify(rights), rights])).values()];
}

/** Whether everyone who meets all of the guards, and holds `held`, also meets the rule. */
function implies([guard, ...others]: readonly Demand[], rule: Demand, held: readonly Right[] = []): boolean {
  if (rule.some((rights) => rights.every((right) => held.includes(right)))) return true;
  return guard?.every((rights) => implies(others, rule, [...held, ...rights])) ?? false;
}

function enforces(facts: FederationFacts, coordinate: string, rule = ANYONE): boolean {
  return implies(
    guardsOf(facts, coordinate).map((guard) => bearingOn(rule, guard)),
    rule,
  );
}

const nameOf = (right: Right) => (right === AUTHENTICATED ? "a login" : right.slice(right.indexOf(":") + 1));

function describe(rule: Demand | undefined): string | undefined {
  return rule
    ?.map((rights) => rights.map(nameOf).sort().join(" and "))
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
    for (const { directive, loosened, tightened } of kinds) {
      const [oldRule, rule] = [old.get(directive), protection.get(directive)];
      if (JSON.stringify(oldRule) === JSON.stringify(rule)) continue;

      const isLoosened = !enforces(after, coordinate, oldRule);
      const code = isLoosened ? loosened : enforces(before, coordinate, rule) ? undefined : tightened;
      if (!code) continue;
      const [from, to] = [describe(oldRule), describe(rule)];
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
