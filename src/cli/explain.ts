import { codeGroups, codeRegistry } from "../diagnostics/codes/index.js";
import { refuse } from "../diagnostics/problem.js";
import { closest, listOf } from "../diagnostics/wording.js";
import { defineCommand } from "./command.js";
import type { Report } from "./report.js";

const MAX_SUGGESTIONS = 5;

function listCodes(): Report {
  const groups = Object.entries(codeGroups).map(([group, table]) => ({ group, codes: Object.keys(table).sort() }));
  const listed = groups.flatMap(({ group, codes }) =>
    codes.map((code) => {
      const { meaning, fix } = codeRegistry.get(code) ?? {};
      return { code, group, meaning, fix };
    }),
  );
  const document = groups.map(({ group, codes }) => `${[group, ...codes].join("\n  ")}\n`).join("\n");
  return { ok: true, diagnostics: [], data: { codes: listed }, document };
}

/** The codes that contain the input, or else the one that it misspells. */
function suggestionsFor(input: string): string[] {
  const codes = [...codeRegistry.keys()];
  const containing = input ? codes.filter((code) => code.includes(input)).sort() : [];
  const misspelt = closest(input, codes);
  return containing.length || !misspelt ? containing.slice(0, MAX_SUGGESTIONS) : [misspelt];
}

function explainCode(input: string): Report {
  const code = input.trim().toUpperCase().replaceAll("-", "_");
  const info = codeRegistry.get(code);
  if (!info) {
    const suggestions = suggestionsFor(code);
    const guess = suggestions.length ? `Did you mean ${listOf(suggestions, "or")}? ` : "";
    return refuse("USAGE", `There is no code ${JSON.stringify(input)}.`, {
      help: `${guess}\`graphweld explain\` lists every code.`,
    });
  }
  const { meaning, fix } = info;
  return {
    ok: true,
    diagnostics: [],
    data: { code, meaning, fix },
    document: `${code}\n\n${meaning}\n\nFix: ${fix}\n`,
  };
}

export const explainCommand = defineCommand({
  name: "explain",
  description: "Say what a diagnostic's code means and how to fix it.",
  examples: ["graphweld explain INVALID_FIELD_SHARING"],
  printsDocument: true,
  configure: (command) => command.argument("[code]", "the code, in any case; without one, every code is listed"),
  run: async (_options, { args: [code] }) => (code === undefined ? listCodes() : explainCode(code)),
});
