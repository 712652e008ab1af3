import type { ConstDirectiveNode, DocumentNode } from "graphql";
import { argumentsOf, linkedFeaturesOf } from "./linked-features.js";

/** One thing that a client may have: `authenticated`, `scope:NAME` or `policy:NAME`. */
export type Right = string;

export const AUTHENTICATED: Right = "authenticated";
export const SCOPE = "scope:";
export const POLICY = "policy:";

/** What one directive asks for: every right in any one of the lists. */
export type Demand = readonly (readonly Right[])[];

export const accessSpecifications = ["authenticated", "requiresScopes", "policy"] as const;

export type AccessSpecification = (typeof accessSpecifications)[number];

/** A list that names nothing still shuts out anonymous clients. */
function demandOf(prefix: string, lists: unknown): Demand {
  const rightOf = (name: unknown): Right => prefix + (typeof name === "string" ? name : JSON.stringify(name));
  const demand = [lists ?? []].flat().map((list) => [list].flat().map(rightOf));
  return (demand.length > 0 ? demand : [[]]).map((rights) => (rights.length > 0 ? rights : [AUTHENTICATED]));
}

/**
 * Reads the access directives under whatever names a supergraph links them. Undefined when it links none. The gateway
 * enforces what this reads and `check` compares it, so the two agree on who gets in.
 */
export function demandReaderOf(supergraph: DocumentNode): ((directive: ConstDirectiveNode) => Demand[]) | undefined {
  const features = linkedFeaturesOf(supergraph);
  const [authenticated, scopes, policy] = accessSpecifications.map((name) => features.directiveName(name));
  if (!authenticated && !scopes && !policy) return undefined;

  return (directive) => {
    const name = directive.name.value;
    if (name === scopes) return [demandOf(SCOPE, argumentsOf(directive).scopes)];
    if (name === policy) return [demandOf(POLICY, argumentsOf(directive).policies)];
    return name === authenticated ? [[[AUTHENTICATED]]] : [];
  };
}
