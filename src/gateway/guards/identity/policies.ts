import { succeed } from "../../../diagnostics/diagnostic.js";
import type { ClaimRule } from "../../config/sections/auth.js";
import type { JsonObject } from "../../json.js";
import type { OpenFeature, Policy } from "../../pipeline/feature.js";
import { claimAt } from "./claims.js";

function holds({ claim, equals, includes, one_of }: ClaimRule, claims: JsonObject, scopesClaim: string): boolean {
  const value = claimAt(claims, claim);
  if (equals !== undefined) return value === equals;
  // Only scopes are words. Splitting any other text would find the role "admin" in "former admin".
  const members: unknown[] = claim === scopesClaim && typeof value === "string" ? value.split(" ") : [value].flat();
  return (one_of ?? [includes]).some((wanted) => members.includes(wanted));
}

export const openPolicies: OpenFeature = ({ config: { auth } }) => {
  const policies = new Map<string, Policy>();
  for (const [name, given] of Object.entries(auth.policies)) {
    const rules = [given].flat();
    policies.set(name, ({ claims }) => !!claims && rules.every((rule) => holds(rule, claims, auth.scopes_claim)));
  }
  return succeed({ policies });
};
