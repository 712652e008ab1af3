import { resolve } from "node:path";
import { MAX_ARTIFACT_BYTES } from "../../artifact/release.js";
import { refuse } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import type { ArtifactSource } from "./source.js";
import { watchFile } from "./watch-file.js";

export function fileSource(file: string): ArtifactSource {
  const path = resolve(file);
  const name = displayPath(path);
  return {
    name,
    async read() {
      const text = await readTextFile(path, { maxBytes: MAX_ARTIFACT_BYTES });
      if (text.diagnostics[0]?.code !== "FILE_NOT_FOUND") return text;
      return refuse("ARTIFACT_UNAVAILABLE", `${name} does not exist.`, {
        severity: "warning",
        help: "Run `graphweld compose`, or point --artifact at the file. It is loaded as soon as it is there.",
      });
    },
    watch: (onChange) => watchFile(path, onChange),
  };
}
