import { stat } from "node:fs/promises";
import { isUrl } from "./files.js";
import { DEFAULT_CHANNEL } from "./store/channel.js";

/** What a command's argument names. Only asking the server can tell what `https://host/graph` is. */
export interface Reference {
  readonly kind: "file" | "store" | "either";
  /** A path or URL, without `#channel`. */
  readonly address: string;
  readonly channel: string;
}

/** `channel` comes from a flag, and beats `#channel`. */
export async function resolveReference(text: string, channel?: string): Promise<Reference> {
  const entry = isUrl(text) ? undefined : await stat(text).catch(() => undefined);
  const [, address = text, named] = (!entry && /^(.+)#([^#/\\@]*)$/s.exec(text)) || [];
  const about = { address, channel: channel ?? named ?? DEFAULT_CHANNEL };
  if (entry) return { ...about, kind: entry.isDirectory() ? "store" : "file" };

  const path = isUrl(address) ? address.replace(/^[^/]*\/\/[^/?]*|\?.*$/gs, "") : address;
  if (/\.(json|graphqls?|gql)$/i.test(path) && named === undefined) return { ...about, kind: "file" };
  if (channel !== undefined || named !== undefined || /(^|[\\/])$/.test(path)) return { ...about, kind: "store" };
  return { ...about, kind: isUrl(address) ? "either" : "file" };
}
