import type { LoaderStatus, ReloadTally } from "../../loader/status.js";
import { Instruments } from "./instruments.js";
import type { Snapshot } from "./snapshot.js";

/** Made anew for each scrape, so that a version leaves no series behind. */
export function reloadSnapshot(
  { version, loadedAt }: LoaderStatus,
  { counts, isBehind }: ReloadTally,
): Promise<Snapshot> {
  const instruments = new Instruments();
  const reloads = instruments.counter("reloads_total", "Attempts to load an artifact, the first included.", ["result"]);
  for (const [result, count] of Object.entries(counts)) reloads.inc({ result }, count);
  instruments.gauge("reload_behind", "1 while what the source holds cannot go live.").set(Number(isBehind));

  const info = instruments.gauge("supergraph_info", "1 for the version that is served.", ["version"]);
  if (version) info.set({ version }, 1);
  const since = instruments.gauge("supergraph_loaded_timestamp_seconds", "When that version went live, or 0.");
  if (loadedAt) since.set(Date.parse(loadedAt) / 1000);
  return instruments.snapshot();
}
