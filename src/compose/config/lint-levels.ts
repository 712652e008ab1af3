import { z } from "zod";
import { hintCodes } from "../../diagnostics/codes/hints.js";
import { codeRegistry } from "../../diagnostics/codes/index.js";
import { lintRuleCodes } from "../../diagnostics/codes/lint.js";

/** The codes that take a level and that a comment can silence: the rules, and all that composition only remarks on. */
export const leveledCodes: ReadonlySet<string> = new Set([
  ...Object.keys(lintRuleCodes),
  ...Object.keys(hintCodes),
  "DIRECTIVE_NOT_IMPORTED",
]);

const level = z.enum(["error", "warning", "info", "off"]).meta({ title: "level" });

const firstSentenceOf = (code: string) => codeRegistry.get(code)?.meaning.replace(/\. .*/s, ".") ?? code;

export const lintLevelsSchema = z.strictObject(
  Object.fromEntries([...leveledCodes].map((code) => [code, level.optional().describe(firstSentenceOf(code))])),
);

/** By code. */
export type LintLevels = Readonly<z.output<typeof lintLevelsSchema>>;
