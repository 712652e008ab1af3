import type { IncomingHttpHeaders } from "node:http";

/** An ETag, and how many more times a server's word may be taken that it still holds. */
export interface Validator {
  readonly etag: string;
  readonly uses: number;
}

const USES_OF_A_GUESS = 9;

/**
 * nginx and many others make an ETag of a file's size and its mtime in seconds, so two contents can share one. It is of
 * no use while that second may still be running, and of limited use later, because a copy can keep an old mtime.
 */
export function validatorOf({ etag, date, "last-modified": modified }: IncomingHttpHeaders): Validator | undefined {
  if (typeof etag !== "string") return undefined;
  const isHash = /[0-9a-f]{32}/i.test(etag);
  if (isHash) return { etag, uses: Number.POSITIVE_INFINITY };
  const ageMs = Date.parse(String(date)) - Date.parse(String(modified));
  return ageMs < 2000 ? undefined : { etag, uses: USES_OF_A_GUESS };
}

export function afterUse({ etag, uses }: Validator): Validator | undefined {
  return uses > 1 ? { etag, uses: uses - 1 } : undefined;
}
