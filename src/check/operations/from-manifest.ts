import { z } from "zod";
import { messageOf } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { type Extracted, gap } from "./snippet.js";

const operationText = z.string().regex(/^\s*(\{|#|(query|mutation|subscription|fragment)\b)/);

/** Apollo's list of operations, or Relay's map from ids to texts. */
const manifestSchema = z.union([
  z
    .object({ operations: z.array(z.object({ body: z.string() })) })
    .transform(({ operations }) => operations.map(({ body }) => body)),
  z.record(z.string(), operationText).transform((texts) => Object.values(texts)),
]);

/** Where each distinct string first stands in a JSON text. */
function offsetsOfStrings(json: string): Map<string, number> {
  const offsets = new Map<string, number>();
  for (let start = json.indexOf('"'); start !== -1; ) {
    let end = start + 1;
    while (json[end] !== '"') end += json[end] === "\\" ? 2 : 1;
    const value: string = JSON.parse(json.slice(start, end + 1));
    if (!offsets.has(value)) offsets.set(value, start);
    start = json.indexOf('"', end + 1);
  }
  return offsets;
}

export function fromManifest(file: SourceText): Extracted {
  const unreadable = (cause: string): Extracted => ({
    snippets: [],
    gaps: [
      gap(
        `${file.file} ${cause}.`,
        locate(file, 0),
        "Give an Apollo or Relay persisted-query manifest, or narrow the glob.",
      ),
    ],
  });
  let json: unknown;
  try {
    json = JSON.parse(file.text);
  } catch (error) {
    return unreadable(`is not JSON (${messageOf(error)})`);
  }
  const { data: texts } = manifestSchema.safeParse(json);
  if (!texts) return unreadable("is not a manifest of operations");

  const offsets = offsetsOfStrings(file.text);
  const snippets = [...new Set(texts)].map((text) => ({
    text,
    isWhole: true,
    locate: () => locate(file, offsets.get(text) ?? 0),
  }));
  return { snippets, gaps: [] };
}
