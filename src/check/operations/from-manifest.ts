import { offsetsOfStrings, parseManifest } from "../../config/operation-manifest.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { type Extracted, gap } from "./snippet.js";

export function fromManifest(file: SourceText): Extracted {
  const manifest = parseManifest(file.text);
  if ("fault" in manifest) {
    const help = "Give an Apollo or Relay persisted-query manifest, or narrow the glob.";
    return { snippets: [], gaps: [gap(`${file.file} ${manifest.fault}.`, locate(file, 0), help)] };
  }
  const offsets = offsetsOfStrings(file.text);
  const snippets = [...new Set(manifest.operations.map(({ body }) => body))].map((text) => ({
    text,
    isWhole: true,
    locate: () => locate(file, offsets.get(text) ?? 0),
  }));
  return { snippets, gaps: [] };
}
