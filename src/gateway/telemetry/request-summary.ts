import type { Ending } from "../pipeline/feature.js";
import type { RequestContext } from "../request-context.js";
import type { SubgraphResult } from "../subgraphs/request.js";

/** nginx's status for a client that left before its answer. It is never sent. */
const CLIENT_LEFT = 499;
const MAX_NAME_LENGTH = 100;
const [SPACE, OPENING_BRACE, BYTE_ORDER_MARK] = [0x20, 0x7b, 0xef];

export const statusOf = ({ status }: Ending): number => status ?? CLIENT_LEFT;

/** The client chooses it, so it is cut short, and is never a metric's label. */
export function operationNameOf({ operation }: RequestContext): string | undefined {
  const name = operation?.name;
  // A slice of a string keeps the whole in memory, and this one is a slice of the operation's text.
  return name && Buffer.from(name.slice(0, MAX_NAME_LENGTH), "latin1").toString("latin1");
}

/** How a subgraph request ended. Parsing is the engine's job, so a body is judged by its first character. */
export function outcomeOf(result: SubgraphResult): string {
  if (!result.ok) return result.isBreakerOpen ? "breaker_open" : result.kind.replaceAll("-", "_");
  if (result.status < 200 || result.status > 299) return "http_error";
  const first = result.body.find((byte) => byte > SPACE);
  return first === OPENING_BRACE || first === BYTE_ORDER_MARK ? "ok" : "bad_response";
}
