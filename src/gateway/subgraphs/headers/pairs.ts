import type { Reply } from "../../server/reply.js";

export type HeaderPair = [name: string, value: string];

/** From names and values in turn. */
export function pairsOf(headers: readonly string[] = []): HeaderPair[] {
  return headers.flatMap((name, index): HeaderPair[] => (index % 2 === 0 ? [[name, headers[index + 1] ?? ""]] : []));
}

export function replacingHeaders(reply: Reply, pairs: readonly HeaderPair[]): Reply {
  // Node.js encodes headers together with a body of text, which would change their bytes above 127.
  const needsBytes = typeof reply.body === "string" && pairs.some(([, value]) => /[^\t -~]/.test(value));
  return { ...reply, headers: pairs.flat(), body: needsBytes ? Buffer.from(reply.body) : reply.body };
}
