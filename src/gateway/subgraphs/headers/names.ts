export type Direction = "request" | "response";

const words = (text: string) => new Set(text.split(/\s+/));

const hopByHop = words(`connection keep-alive proxy-connection proxy-authenticate proxy-authorization
  proxy-authentication-info te trailer trailers transfer-encoding upgrade http2-settings expect`);
const ofBodyOrHost = words(`host alt-svc accept accept-encoding accept-ranges range content-type content-length
  content-encoding content-range content-location content-disposition content-md5 content-digest repr-digest digest
  etag last-modified age`);
const ofGateway = words("date x-request-id x-supergraph-version");

/** These tell requests apart and not clients, so the response cache leaves them out of its key. */
export const PER_REQUEST: readonly string[] = ["x-request-id", "traceparent", "tracestate"];

/** Why a header never crosses the gateway, as the end of a sentence. Undefined when it may. */
export function whyReserved(name: string, direction: Direction): string | undefined {
  if (hopByHop.has(name) || name.startsWith("sec-websocket-")) return "belongs to one connection";
  if (ofBodyOrHost.has(name)) return "describes one message's body or host";
  if (direction === "request") return undefined;
  if (name.startsWith("access-control-")) return "only `cors` may set";
  return ofGateway.has(name) ? "the gateway sets itself" : undefined;
}

/** The further headers that a message's `Connection` declares to be hop-by-hop. */
export function namedInConnection(connection: string | string[] | undefined): string[] {
  if (connection === undefined) return [];
  return String(connection)
    .split(",")
    .map((name) => name.trim().toLowerCase());
}

/** In a pattern, `*` stands for any characters. It never backtracks, because clients choose the names. */
export function matcherOf(pattern: string): (name: string) => boolean {
  const [head = "", ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === undefined) return (name) => name === head;
  return (name) => {
    if (!name.startsWith(head)) return false;
    let position = head.length;
    for (const part of middle) {
      const found = name.indexOf(part, position);
      if (found === -1) return false;
      position = found + part.length;
    }
    return name.slice(position).endsWith(tail);
  };
}

/** As a server reads a name when it turns headers into variables, as PHP and WSGI do. */
export const dashed = (name: string): string => name.replaceAll("_", "-").replaceAll(".", "-");
