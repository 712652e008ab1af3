import { stat } from "node:fs/promises";
import { join } from "node:path";
import { fileReader, nameOf } from "../../artifact/files.js";
import type { Reference } from "../../artifact/reference.js";
import { channelPath } from "../../artifact/store/channel.js";
import { channelNamesIn } from "../../artifact/store/read-store.js";
import { backoff } from "./pauses.js";
import { type ReaderOptions, ReleaseReader } from "./release-reader.js";
import type { ArtifactSource } from "./source.js";
import { watchFile } from "./watch-file.js";

const LONGEST_RETRY_MS = 2000;

/** A path that does not exist yet may become a file or a store. */
async function kindNow({ address, kind }: Reference): Promise<Reference["kind"]> {
  const entry = await stat(address).catch(() => undefined);
  if (!entry) return kind;
  if (!entry.isDirectory()) return "file";
  // Docker makes an empty folder when it is told to mount a file that is missing.
  const isMistake = /\.(json|graphqls?|gql)$/i.test(address) && (await channelNamesIn(address)).length === 0;
  return isMistake ? "file" : "store";
}

/** Watches an artifact's file or a store's folder, whose address is absolute. */
export function pathSource(reference: Reference, options: ReaderOptions & { maxBytes: number }): ArtifactSource {
  const { address, channel } = reference;
  const read = fileReader();
  const reader = new ReleaseReader(
    async (path, limit) => ({ file: await read(path, Math.min(limit, options.maxBytes)) }),
    options,
  );
  let failures = 0;
  let timer: NodeJS.Timeout | undefined;
  let retry: (() => void) | undefined;

  return {
    name: nameOf(address),
    async read() {
      clearTimeout(timer);
      const { state, reading } = await reader.read({ ...reference, kind: await kindNow(reference) }, true);
      failures = state === "good" ? 0 : failures + 1;
      // What mends a failure, such as the arrival of a stored artifact, need not touch a watched file.
      if (retry && failures > 0) timer = setTimeout(retry, backoff(failures, LONGEST_RETRY_MS));
      return reading;
    },
    watch(onDue) {
      retry = onDue;
      const signatures = options.publicKeys.length > 0 ? [`${address}.sig`] : [];
      const stops = [address, join(address, channelPath(channel)), ...signatures].map((path) => watchFile(path, onDue));
      return () => {
        retry = undefined;
        clearTimeout(timer);
        for (const stop of stops) stop();
      };
    },
  };
}
