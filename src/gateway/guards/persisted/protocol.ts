import { hash } from "node:crypto";
import type { OperationParams } from "../../engine/engine.js";
import { isJsonObject } from "../../json.js";
import { badRequest, type Rejection } from "../../server/rejection.js";

export const sha256Of = (text: string): string => hash("sha256", text);

/** For an answer that changes once the operation is known. A CDN that kept it would go on hiding the operation. */
export const uncached = ["cache-control", "private, no-cache, no-store, must-revalidate"];

const malformed = badRequest('"extensions.persistedQuery" must be { "version": 1, "sha256Hash": "…" }.');

/** The hash in Apollo's extension, if the request has that. */
export function hashIn({ extensions }: OperationParams): string | Rejection | undefined {
  const given = extensions?.persistedQuery ?? undefined;
  if (given === undefined) return undefined;
  return isJsonObject(given) && given.version === 1 && typeof given.sha256Hash === "string"
    ? given.sha256Hash
    : malformed;
}
