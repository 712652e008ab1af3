import { after, allOf, fail } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { isStandardInput } from "../../diagnostics/text-file.js";
import { PlannerThreads } from "../../gateway/engine/compiled/planner-thread.js";
import { readNamedArtifact } from "../named-artifact.js";
import type { Format } from "../output/formats.js";
import type { Report } from "../report.js";
import { readPlanSettings, readTextOrFile, readVariables } from "./inputs.js";
import { renderMermaid } from "./mermaid.js";
import { planOperation } from "./plan-operation.js";
import { renderTree } from "./tree.js";

export type PlanOptions = {
  readonly artifact: string;
  readonly operationName?: string;
  readonly variables?: string;
  readonly label?: readonly string[];
  readonly gatewayConfig?: string;
};

export async function runPlanCommand(operation: string, options: PlanOptions, format: Format): Promise<Report> {
  if ([operation, options.artifact, options.variables ?? ""].filter(isStandardInput).length > 1) {
    return refuse("USAGE", "Only one of the operation, --artifact and --variables can come from standard input.");
  }
  const threads = new PlannerThreads();
  try {
    const inputs = await Promise.all([
      readNamedArtifact(options.artifact),
      readTextOrFile(operation, "operation"),
      readVariables(options.variables),
      readPlanSettings(options.gatewayConfig),
    ]);
    const [artifact, source, variables, settings] = inputs;
    const { diagnostics } = allOf<unknown>(inputs);
    if (!artifact.ok || !source.ok || !variables.ok || !settings.ok) return fail(diagnostics);

    const question = {
      supergraphSdl: artifact.value.supergraphSdl,
      source: source.value,
      operationName: options.operationName,
      variables: variables.value,
      labels: options.label ?? [],
      settings: settings.value,
    };
    const planned = after(diagnostics, await planOperation(question, threads));
    if (!planned.ok) return planned;
    const document = format === "mermaid" ? renderMermaid(planned.value.plan) : renderTree(planned.value);
    return { ...planned, data: { version: artifact.value.version, ...planned.value }, document };
  } finally {
    threads.stop();
  }
}
