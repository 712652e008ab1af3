import { allOf, type Location, type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import type { SourceText } from "../../../diagnostics/source.js";
import { readTextFile } from "../../../diagnostics/text-file.js";
import { watchFile } from "../../loader/watch-file.js";
import { type Log, logDiagnostic } from "../../telemetry/log.js";
import { listOperations, type OperationList } from "./operation-list.js";
import { sha256Of } from "./protocol.js";

const MAX_MANIFEST_BYTES = 64 * 1024 * 1024;

export interface FollowedManifests {
  /** The last good one. */
  list(): OperationList;
  stop(): void;
}

const digestOf = (manifests: readonly SourceText[]) => manifests.map(({ text }) => sha256Of(text)).join();

/** Fails unless every manifest is good at the start. */
export async function followManifests(
  paths: readonly string[],
  namedAt: Location | undefined,
  log: Log,
): Promise<Outcome<FollowedManifests>> {
  const options = { maxBytes: MAX_MANIFEST_BYTES, ...(namedAt && { namedAt }) };
  const read = async () => allOf(await Promise.all(paths.map((path) => readTextFile(path, options))));
  const manifests = await read();
  if (!manifests.ok) return manifests;
  const first = await listOperations(manifests.value);
  if (!first.ok) return first;
  let list = first.value;
  let lastSeen = digestOf(manifests.value);

  async function reload(): Promise<void> {
    const current = await read();
    const seen = current.ok ? digestOf(current.value) : JSON.stringify(current.diagnostics);
    if (seen === lastSeen) return;
    lastSeen = seen;
    const next = current.ok ? await listOperations(current.value) : current;
    if (next.ok) {
      list = next.value;
      log.info({ operations: list.byFingerprint.size }, "Reloaded the safelist.");
      return;
    }
    for (const fault of next.diagnostics) {
      logDiagnostic(log, { ...fault, message: `${fault.message} The last good safelist stays in force.` });
    }
  }

  // In turn, so that a slow reading of an older file cannot finish last.
  let reloading = Promise.resolve();
  function onChange(): void {
    reloading = reloading
      .then(reload)
      .catch((err) => log.error({ code: "INTERNAL_ERROR", err }, "The safelist could not be reloaded."));
  }
  const watches = paths.map((path) => watchFile(path, onChange));
  function stop(): void {
    for (const stopWatching of watches) stopWatching();
  }
  return succeed({ list: () => list, stop }, manifests.diagnostics);
}
