import { append } from "../../diagnostics/append.js";

/** Holds for a whole made of parts when any part says so. */
const RESTRICTIONS = ["no-store", "no-cache", "private", "must-revalidate", "proxy-revalidate", "no-transform"];
/** Holds only when every part says so. */
const PERMISSIONS = ["public", "immutable"];

/** A `Cache-Control` header. Times are in seconds, and zero where the header gives none. */
export interface CachePolicy {
  readonly flags: ReadonlySet<string>;
  readonly maxAge: number;
  /** `s-maxage`, or else `max-age`. */
  readonly sharedMaxAge: number;
  readonly staleWhileRevalidate: number;
  readonly staleIfError: number;
}

const MAX_SECONDS = 2 ** 31;
const DIRECTIVE = /([\w-]+)(?:\s*=\s*("[^"]*"|[^,]*))?/g;

/** Of a repeated time the least counts, and one that is no whole number is zero. */
function secondsOf(values: readonly string[] | undefined): number | undefined {
  const times = values?.map((value) => Number(/^"?(\d+)"?$/.exec(value.trim())?.[1] ?? 0));
  return times?.reduce((least, time) => Math.min(least, time), MAX_SECONDS);
}

/** A response without the header may not be stored. `age` is its `Age` header: the time that is already spent. */
export function cachePolicyOf(header: string | readonly string[] | undefined, age?: string | string[]): CachePolicy {
  const directives = new Map<string, string[]>();
  const text = String(header ?? "").toLowerCase() || "no-store";
  for (const [, name = "", value = ""] of text.matchAll(DIRECTIVE)) {
    append(directives, name, value);
  }
  const seconds = (name: string) => secondsOf(directives.get(name));
  const left = (time = 0) => Math.max(0, time - (secondsOf([String(age)]) ?? 0));
  return {
    flags: new Set([...RESTRICTIONS, ...PERMISSIONS].filter((name) => directives.has(name))),
    maxAge: left(seconds("max-age")),
    sharedMaxAge: left(seconds("s-maxage") ?? seconds("max-age")),
    staleWhileRevalidate: seconds("stale-while-revalidate") ?? 0,
    staleIfError: seconds("stale-if-error") ?? 0,
  };
}

/** What both allow. */
export function stricterOf(a: CachePolicy, b: CachePolicy): CachePolicy {
  const restrictions = RESTRICTIONS.filter((name) => a.flags.has(name) || b.flags.has(name));
  const permissions = PERMISSIONS.filter((name) => a.flags.has(name) && b.flags.has(name));
  return {
    flags: new Set([...restrictions, ...permissions]),
    maxAge: Math.min(a.maxAge, b.maxAge),
    sharedMaxAge: Math.min(a.sharedMaxAge, b.sharedMaxAge),
    staleWhileRevalidate: Math.min(a.staleWhileRevalidate, b.staleWhileRevalidate),
    staleIfError: Math.min(a.staleIfError, b.staleIfError),
  };
}

/** For how many seconds a response may be used again without asking. */
export function freshnessOf({ flags, maxAge }: CachePolicy): number {
  return flags.has("no-store") || flags.has("no-cache") ? 0 : maxAge;
}

export function cacheControlOf(policy: CachePolicy): string {
  const { flags, sharedMaxAge, staleWhileRevalidate, staleIfError } = policy;
  if (flags.has("no-store")) return "no-store";
  const isPrivate = flags.has("private");
  const maxAge = freshnessOf(policy);
  const directives = [`max-age=${maxAge}`, ...[...flags].filter((name) => !(isPrivate && name === "public"))];
  if (flags.has("no-cache")) return directives.join(", ");
  if (!isPrivate && sharedMaxAge !== maxAge) directives.push(`s-maxage=${sharedMaxAge}`);
  if (staleWhileRevalidate > 0) directives.push(`stale-while-revalidate=${staleWhileRevalidate}`);
  if (staleIfError > 0) directives.push(`stale-if-error=${staleIfError}`);
  return directives.join(", ");
}
