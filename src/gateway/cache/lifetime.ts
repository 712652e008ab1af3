import type { IncomingHttpHeaders } from "node:http";
import type { ResponseCacheConfig } from "../config/sections/response-cache.js";
import type { Position } from "../engine/compiled/contents.js";
import { cachePolicyOf } from "../subgraphs/cache-control.js";
import { PER_REQUEST } from "../subgraphs/headers/names.js";

/** What gateway.yaml allows one plan. */
export interface Allowance {
  readonly limitMs: number;
  /** It gives every root field a lifetime, so subgraphs need not. */
  readonly isComplete: boolean;
}

export function allowanceOf(root: Position, { ttl, max_ttl, ttls }: ResponseCacheConfig): Allowance {
  const shortest = ({ coordinates, children }: Position): number =>
    [
      ...[...coordinates].map((name) => (Object.hasOwn(ttls, name) ? ttls[name] : undefined) ?? Infinity),
      ...[...children.values()].map(shortest),
    ].reduce((a, b) => Math.min(a, b), Infinity);
  const lifetimes = [...root.children].map((field) => {
    const named = shortest({ ...root, children: new Map([field]) });
    return named === Infinity ? (ttl ?? Infinity) : named;
  });
  return { limitMs: Math.min(max_ttl, ...lifetimes), isComplete: !lifetimes.includes(Infinity) };
}

/**
 * For how long a subgraph lets its response be used, in milliseconds. Undefined when it does not say.
 * `isPersonal` tells that the key holds the client's credential.
 */
export function lifetimeOf(headers: IncomingHttpHeaders, isPersonal: boolean): number | undefined {
  if (headers["set-cookie"] !== undefined) return 0;
  // Every other header that a subgraph can vary by is in the key.
  const varies = `${headers.vary ?? ""}`.split(",").map((name) => name.trim().toLowerCase());
  if (varies.some((name) => name === "*" || PER_REQUEST.includes(name))) return 0;

  const header = headers["cache-control"];
  if (!header) return undefined;
  const { flags, maxAge, sharedMaxAge } = cachePolicyOf(header, headers.age);
  if (flags.has("no-store") || flags.has("no-cache") || (flags.has("private") && !isPersonal)) return 0;
  if (!/\b(max-age|s-maxage)\b/i.test(String(header))) return undefined;
  return 1000 * (flags.has("private") ? Math.min(maxAge, sharedMaxAge) : sharedMaxAge);
}
