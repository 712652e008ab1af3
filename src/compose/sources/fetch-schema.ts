import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { SourceText } from "../../diagnostics/source.js";
import { fetchPlainSchema } from "./fetch-introspection.js";
import { fetchFailure, fetchSdl, type RemoteSchema } from "./fetch-sdl.js";

/** Asks a running subgraph for its SDL, or a plain service for its schema by ordinary introspection. */
export async function fetchSchema(
  name: string,
  remote: RemoteSchema,
  signal?: AbortSignal,
): Promise<Outcome<SourceText>> {
  if (!remote.isPlain) return fetchSdl(name, remote, signal);
  const served = await fetchPlainSchema(remote, undefined, signal);
  return "cause" in served ? fetchFailure(name, remote, served) : succeed({ file: remote.shownAs, text: served.sdl });
}
