import { countOf, listOf } from "../../diagnostics/wording.js";
import type { StepDescription } from "../../gateway/engine/compiled/describe-plan.js";
import { withoutCommands } from "../output/job-log.js";
import { printable, printableLine } from "../output/terminal.js";
import type { PlannedOperation } from "./plan-operation.js";
import { linesOfStep } from "./step-text.js";

/** A step hangs below the last of those that it waits for, and its heading names them all. */
function branchesUnder(parent: number | undefined, steps: readonly StepDescription[]): string[] {
  const children = steps.filter(({ waitsFor }) => waitsFor.at(-1) === parent);
  return children.flatMap((step) => {
    const { id, subgraph, waitsFor } = step;
    const [fork, margin] = step === children.at(-1) ? ["└─ ", "   "] : ["├─ ", "│  "];
    const waiting = waitsFor.length > 0 ? `, after ${listOf(waitsFor.map(String))}` : "";
    const branches = branchesUnder(id, steps);
    const details = linesOfStep(step).map((line) => `${branches.length > 0 ? "│" : " "}  ${line}`);
    return [
      `${fork}${id}. ${printableLine(subgraph)}${waiting}`,
      ...[...details, ...branches].map((line) => margin + line),
    ];
  });
}

export function renderTree({ plan: { kind, steps }, labels }: PlannedOperation): string {
  const lines = [
    ...labels.map(({ label, on }) => `The label ${printableLine(label)} is ${on ? "on" : "off"}.`),
    `${kind}: ${countOf(steps.length, "subgraph request")}`,
    ...branchesUnder(undefined, steps),
  ];
  return withoutCommands(printable(`${lines.join("\n")}\n`));
}
