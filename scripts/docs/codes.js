import { codeGroups } from "../../dist/diagnostics/codes/index.js";
import { linkTo, page, prose } from "./markdown.js";

function entry(code, { meaning, fix, cannotRun }) {
  return [`### ${code}`, `${prose(meaning)}${cannotRun ? " Exit status 2." : ""}`, `**Fix:** ${prose(fix)}`];
}

export function codesPage() {
  const groups = Object.entries(codeGroups);
  return page("Codes", "src/diagnostics/codes", [
    "Every diagnostic has a code, and `graphweld explain CODE` prints its entry from this page. " +
      "Composition errors and hints have the codes that Apollo's composer gives them. " +
      "A command that reports an error exits with status 1, unless the entry says 2. Hints do not change the status.",
    groups.map(([heading]) => `- ${linkTo(heading)}`).join("\n"),
    ...groups.flatMap(([heading, codes]) => [
      `## ${heading}`,
      ...Object.keys(codes)
        .sort()
        .flatMap((code) => entry(code, codes[code])),
    ]),
  ]);
}
