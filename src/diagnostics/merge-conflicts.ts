import type { Diagnostic } from "./diagnostic.js";
import { problem } from "./problem.js";
import { locate, type SourceText } from "./source.js";

const MAX_SHOWN = 10;

/** `=======` is left out: on its own it underlines a Markdown heading in a description. */
const MARKER = /^(?:<{7}|>{7})(?= |$)/gm;

/** The conflicts that git left in a file, each at its first marker. Inside a description, one would still parse. */
export function findMergeConflicts(source: SourceText): Diagnostic[] {
  const { file, text } = source;
  if (!text.includes("<<<<<<<") && !text.includes(">>>>>>>")) return [];
  const conflicts: Diagnostic[] = [];
  let open = false;
  for (const { 0: marker, index } of text.matchAll(MARKER)) {
    const opens = marker.startsWith("<");
    if (opens || !open) {
      conflicts.push(
        problem("MERGE_CONFLICT", `${file} has an unresolved git merge conflict.`, {
          locations: [locate(source, index, marker.length)],
          help: "Keep the lines that you want, and delete the <<<<<<<, ======= and >>>>>>> markers.",
        }),
      );
    }
    if (conflicts.length === MAX_SHOWN) break;
    open = opens;
  }
  return conflicts;
}
