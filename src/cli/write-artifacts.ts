import { type Artifact, serializeArtifact } from "../artifact/artifact.js";
import { writeTogether } from "../artifact/atomic-write.js";
import { contractsSlot, through } from "../compose/cache/cache.js";
import { contractPath, contractsBeside } from "../compose/contracts/files.js";
import type { Project } from "../compose/project.js";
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

export interface WriteOptions {
  readonly out: string;
  readonly cacheFolder?: string | undefined;
  /** Once it aborts, no write starts. */
  readonly outdated?: AbortSignal | undefined;
}

async function contractsOf(whole: Artifact, project: Project, cacheFolder?: string): Promise<Outcome<Artifact[]>> {
  if (!project.contracts?.length) return succeed([]);
  return through(contractsSlot(project, cacheFolder), async () => {
    const { cutProject } = await import("../compose/contracts/cut-project.js");
    return cutProject(whole, project);
  });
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
  inputs: InputLog,
  { out, cacheFolder, outdated }: WriteOptions,
): Promise<Outcome<WrittenContract[]>> {
  const cut = await contractsOf(whole, project, cacheFolder);
  if (!cut.ok) return cut;
  const files = cut.value.flatMap((artifact) =>
    artifact.contract
      ? [{ name: artifact.contract.name, path: contractPath(out, artifact.contract.name), artifact }]
      : [],
  );
  const findings = await Promise.all(files.map(({ path }) => judgeOut(path, inputs)));
  const errors = findings.flat().filter(({ severity }) => severity === "error");
  if (errors.length > 0) return fail(errors);

  outdated?.throwIfAborted();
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
