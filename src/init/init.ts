import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { compose } from "../compose/compose-config.js";
import { type Diagnostic, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import { faultsInConfig } from "./check-config.js";
import { draftFrom, draftFromConfig } from "./choose-source.js";
import { dottedPathFrom, type SkippedFile } from "./draft.js";
import { installationFor } from "./installation.js";
import { shellWord } from "./shell-word.js";
import { type CiService, workflowFor } from "./workflow.js";
import { obstaclesTo, writeNew } from "./write-new.js";

export interface InitOptions {
  readonly cwd: string;
  /** Nothing, a Rover config, a supergraph, or `NAME=URL` for each subgraph. */
  readonly sources: readonly string[];
  readonly config: string;
  readonly ci?: CiService | undefined;
}

export interface Initialized {
  readonly written: readonly string[];
  readonly subgraphs: readonly string[];
  readonly skipped: readonly SkippedFile[];
  /** The command line to run now. */
  readonly next: string;
}

function schemaLine(folder: string, home: string): string {
  const path = dottedPathFrom(folder, join(home, "node_modules/graphweld/schemas/subgraphs.schema.json"));
  return `# yaml-language-server: $schema=${path}\n`;
}

async function trialRun(config: string, flags: string): Promise<Diagnostic[]> {
  const { diagnostics } = await compose({ config, env: {} });
  const first = diagnostics.find(({ severity }) => severity === "error");
  if (!first) return [];
  const help = `Check that each subgraph has the right files. \`graphweld compose${flags}\` reports every error.`;
  const details = { severity: "warning", locations: first.locations, help } as const;
  return [problem("INIT_NEEDS_EDIT", `The graph does not compose yet: ${first.message}`, details)];
}

function ciNeedsMore(): Diagnostic {
  return problem("INIT_NEEDS_EDIT", "The config reads variables, included files or running subgraphs.", {
    severity: "warning",
    help: "Give the pipeline's job the same, or name an SDL file for each subgraph.",
  });
}

/** Writes `subgraphs.yaml` and what goes with it: all of the files, or none. `ci` alone keeps a config that exists. */
export async function init({ cwd, sources, config, ci }: InitOptions): Promise<Outcome<Initialized>> {
  const path = resolve(cwd, config);
  const folder = dirname(path);
  const keepsConfig = ci !== undefined && sources.length === 0 && existsSync(path);
  const obstacles = keepsConfig ? [] : await obstaclesTo({ path, within: folder });
  if (obstacles.length > 0) return fail(obstacles);

  const draft = await (keepsConfig ? draftFromConfig(path, folder) : draftFrom(sources, cwd, folder));
  if (!draft.ok) return draft;
  const { subgraphs, selfContained, mode, files = [], skipped = [] } = draft.value;
  const installation = installationFor(folder, cwd);
  const text = schemaLine(folder, installation.home) + draft.value.config;
  const faults = await faultsInConfig({ file: displayPath(path), text });
  if (faults.length > 0) return fail(faults);

  const workflow = ci && workflowFor(ci, path, installation);
  if (workflow && !workflow.ok) return workflow;
  const written = await writeNew([
    ...(keepsConfig ? [] : [{ path, text, mode, within: folder }, ...files]),
    ...(workflow ? [workflow.value] : []),
  ]);
  if (!written.ok) return written;

  const flags = path === join(cwd, "subgraphs.yaml") ? "" : ` --config ${shellWord(dottedPathFrom(cwd, path))}`;
  return succeed({ written: written.value, subgraphs, skipped, next: `graphweld dev${flags}` }, [
    ...draft.diagnostics,
    ...(workflow?.diagnostics ?? []),
    ...(workflow && !selfContained ? [ciNeedsMore()] : []),
    ...(selfContained ? await trialRun(path, flags) : []),
  ]);
}
