import type { PlanDescription } from "../../gateway/engine/compiled/describe-plan.js";
import { printable } from "../output/terminal.js";
import { linesOfStep } from "./step-text.js";

/**
 * Mermaid finds HTML, Markdown, formulas, icons and directives inside a quoted label, so all but the plainest characters
 * become entity codes. It also takes any line with `direction TB` for a statement, and drops indentation.
 */
function asText(line: string): string {
  return printable(line)
    .replace(/^ +/, (indent) => "\u00a0".repeat(indent.length))
    .replace(/[^A-Za-z0-9 (){},]|(?<=direction) /gu, (character) => `#${character.codePointAt(0)};`);
}

/** A flowchart, with an arrow to each step from those that it waits for. */
export function renderMermaid({ kind, steps }: PlanDescription): string {
  const statements = steps.flatMap((step) => {
    const { id, subgraph, waitsFor } = step;
    const label = [`<b>${id}#46; ${asText(subgraph)}</b>`, ...linesOfStep(step).map(asText)].join("<br/>");
    const sources = waitsFor.length > 0 ? waitsFor.map((earlier) => `step${earlier}`) : ["operation"];
    return [`step${id}["${label}"]:::request`, ...sources.map((source) => `${source} --> step${id}`)];
  });
  const lines = ["flowchart TD", "classDef request text-align:left", `operation(["${kind}"])`, ...statements];
  return `${lines.join("\n  ")}\n`;
}
