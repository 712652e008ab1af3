import type { SubgraphResult } from "./request.js";
import { readResponse } from "./response.js";

/** `unknown` is for what a client can bring about in a healthy subgraph: leaving, or asking for too much. */
export type Verdict = "well" | "failing" | "unknown";

/** The engine parses the body, so a glance must do here. `trimStart` also drops a byte order mark. */
function mayBeJsonObject(body: Buffer): boolean {
  return body[0] === 0x7b || body.toString().trimStart().startsWith("{");
}

/** What a result says of the server that gave it. One that answers with GraphQL errors, or with a 4xx, is well. */
export function verdictOn(result: SubgraphResult): Verdict {
  if (!result.ok) return result.kind === "cancelled" || result.isRequestsFault ? "unknown" : "failing";
  if (result.status >= 500) return readResponse(result, JSON.parse).ok ? "well" : "failing";
  return result.status >= 400 || mayBeJsonObject(result.body) ? "well" : "failing";
}
