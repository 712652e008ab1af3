import type { Artifact } from "../../artifact/artifact.js";
import type { Translator } from "./translation/translator.js";

/** By subgraph, for those that are plain services. */
export type Translators = ReadonlyMap<string, Translator>;

const loaded = new WeakMap<Artifact, Promise<Translators>>();

async function load({ subgraphs }: Artifact): Promise<Translators> {
  const translators = new Map<string, Translator>();
  for (const { name, sdl, translation } of subgraphs) {
    if (!translation) continue;
    const { Translator } = await import("./translation/translator.js");
    translators.set(name, await Translator.load(sdl, translation));
  }
  return translators;
}

/** The same ones each time for one artifact. Without a plain service, no translation code is imported. */
export function translatorsOf(artifact: Artifact): Promise<Translators> {
  const translators = loaded.get(artifact) ?? load(artifact);
  loaded.set(artifact, translators);
  return translators;
}
