import type { IncomingHttpHeaders } from "node:http";
import { isJsonObject } from "../json.js";
import type { RequestContext } from "../request-context.js";
import { type Direction, whyReserved } from "../subgraphs/headers/names.js";
import type { HeaderPair } from "../subgraphs/headers/pairs.js";
import type { GatewayPluginContext } from "./plugin.js";

export function webHeadersOf(headers: IncomingHttpHeaders): Headers {
  const pairs = Object.entries(headers).flatMap(([name, values = []]) =>
    [values].flat().map((value): HeaderPair => [name, value]),
  );
  return new Headers(pairs);
}

export function nodeHeadersOf(headers: Headers): IncomingHttpHeaders {
  const cookies = headers.getSetCookie();
  return { ...Object.fromEntries(headers), ...(cookies.length > 0 && { "set-cookie": cookies }) };
}

/** Throws for a header that no plugin may send, unless it was `given` so. */
export function sendable(headers: Headers, direction: Direction, given: readonly HeaderPair[] = []): HeaderPair[] {
  const pairs = [...headers];
  for (const [name, value] of pairs) {
    const why = /[^\t -~\x80-\xff]/.test(value) ? "holds a control character" : whyReserved(name, direction);
    if (why && !given.some((pair) => pair[0] === name && pair[1] === value))
      throw new Error(`It set the header ${name}, which ${why}.`);
  }
  return pairs;
}

export function pluginContextOf(context: RequestContext): GatewayPluginContext {
  const { requestId, method, address } = context;
  let headers: Headers | undefined;
  return {
    requestId,
    method,
    address,
    state: {},
    get headers() {
      headers ??= webHeadersOf(context.headers);
      return headers;
    },
    get operation() {
      return context.operation && { kind: context.operation.kind, name: context.operation.name };
    },
    get claims() {
      return context.claims;
    },
    set claims(claims) {
      // A lookup that lacks its `await` would otherwise sign everyone in.
      const isValid = claims === undefined || claims === null || (isJsonObject(claims) && !("then" in claims));
      if (!isValid) throw new TypeError("claims must be an object or undefined, and not a promise.");
      context.claims = claims ?? undefined;
    },
  };
}
