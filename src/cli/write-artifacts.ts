import { type Artifact, serializeArtifact } from "../artifact/artifact.js";
import { writeTogether } from "../artifact/atomic-write.js";
import { parseProject } from "../compose/adapt/parse-project.js";
import { cutContracts } from "../compose/contracts/cut.js";
import { contractPath, contractsBeside } from "../compose/contracts/files.js";
import type { Project } from "../compose/project.js";
import { parseSubgraph } from "../compose/sdl/parse-subgraph.js";
import { SchemaIndex } from "../compose/sdl/schema-index.js";
import type { InputLog } from "../compose/sources/input-log.js";
import { after, type Diagnostic, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import { judgeOut } from "./out-path.js";

export interface WrittenContract {
  readonly name: string;
  readonly version: string;
  readonly digest: string;
  readonly artifact: string;
}

function indexOf(project: Project): SchemaIndex {
  return new SchemaIndex(
    parseProject(project, parseSubgraph).flatMap(({ outcome }) => (outcome.ok ? [outcome.value] : [])),
  );
}

async function staleBeside(out: string, written: readonly string[]): Promise<Diagnostic[]> {
  return (await contractsBeside(out, written)).map(({ path, contract }) =>
    problem("CONTRACT_ARTIFACT_STALE", `${displayPath(path)} is left from an earlier run, and was not written again.`, {
      severity: "warning",
      help: `Delete it, or compose from a config that declares the contract ${contract.name}.`,
    }),
  );
}

/** Writes a project's artifact and those of its contracts, or none of them. */
export async function writeArtifacts(
  whole: Artifact,
  project: Project,
  out: string,
  inputs: InputLog,
): Promise<Outcome<WrittenContract[]>> {
  const cut = cutContracts(whole, project.contracts ?? [], () => indexOf(project));
  if (!cut.ok) return cut;
  const files = cut.value.flatMap((artifact) =>
    artifact.contract
      ? [{ name: artifact.contract.name, path: contractPath(out, artifact.contract.name), artifact }]
      : [],
  );
  const findings = await Promise.all(files.map(({ path }) => judgeOut(path, inputs)));
  const errors = findings.flat().filter(({ severity }) => severity === "error");
  if (errors.length > 0) return fail(errors);

  const contents = [...files, { path: out, artifact: whole }];
  const written = await writeTogether(
    new Map(contents.map(({ path, artifact }) => [path, serializeArtifact(artifact)])),
  );
  if (!written.ok) return after(cut.diagnostics, written);
  const stale = await staleBeside(
    out,
    files.map(({ name }) => name),
  );
  return succeed(
    files.map(({ name, path, artifact: { version, digest } }) => ({
      name,
      version,
      digest,
      artifact: displayPath(path),
    })),
    [...cut.diagnostics, ...stale],
  );
}
