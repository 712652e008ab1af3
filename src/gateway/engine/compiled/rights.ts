import { AUTHENTICATED, POLICY, type Right, SCOPE } from "../../../artifact/access.js";
import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../../diagnostics/problem.js";
import { closest, listOf } from "../../../diagnostics/wording.js";
import { claimAt } from "../../guards/identity/claims.js";
import type { Soon } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import type { EngineOptions } from "../engine.js";

/** OAuth gives scopes as one text with spaces, and some issuers as a list. */
function scopesOf({ claims }: RequestContext, name: string): readonly unknown[] {
  const claim = claimAt(claims, name);
  return typeof claim === "string" ? claim.split(" ").filter(Boolean) : Array.isArray(claim) ? claim : [];
}

/** Those of the rights that this client has. */
export function rightsHeld(
  rights: readonly Right[],
  context: RequestContext,
  { hooks, scopesClaim }: Pick<EngineOptions, "hooks" | "scopesClaim">,
): Soon<readonly Right[]> {
  if (rights.length === 0) return rights;
  const scopes = scopesOf(context, scopesClaim);
  const verdicts = rights.map((right) => {
    if (right === AUTHENTICATED) return context.claims !== undefined;
    if (right.startsWith(SCOPE)) return scopes.includes(right.slice(SCOPE.length));
    return hooks.policies.get(right.slice(POLICY.length))?.(context);
  });
  const held = (settled: readonly unknown[]) => rights.filter((_right, index) => settled[index] === true);
  return verdicts.some((verdict) => verdict instanceof Promise) ? Promise.all(verdicts).then(held) : held(verdicts);
}

/** Whether this gateway can decide each right that a supergraph names. */
export function checkRights(rights: readonly Right[], { hooks, isDev }: EngineOptions): Outcome<undefined> {
  const policies = rights.filter((right) => right.startsWith(POLICY)).map((right) => right.slice(POLICY.length));
  const unknown = policies.filter((name) => !hooks.policies.has(name));
  const warnings = [];
  if (unknown.length > 0) {
    const meant = closest(unknown[0] ?? "", [...hooks.policies.keys()]);
    const message = `The supergraph's @policy names ${listOf(unknown)}, which this gateway has no rule for.`;
    const help = `Add a rule under auth.policies in gateway.yaml, or in a plugin.${meant ? ` There is one named ${meant}.` : ""}`;
    if (!isDev) return refuse("POLICY_UNDEFINED", message, { help });
    warnings.push(problem("POLICY_UNDEFINED", `${message} Those fields are denied.`, { severity: "warning", help }));
  }
  if (rights.length > policies.length && !hooks.identifies) {
    const message =
      "The supergraph has protected fields, but nothing tells who is asking, so every client is denied them.";
    warnings.push(
      problem("AUTHENTICATION_MISSING", message, { severity: "warning", help: "Set auth.jwt in gateway.yaml." }),
    );
  }
  return succeed(undefined, warnings);
}
