import type { Artifact } from "../artifact/artifact.js";
import type { ProjectVersion } from "../compose/config/watch-project.js";
import type { Project } from "../compose/project.js";
import { after, fail, hasErrors, type Outcome } from "../diagnostics/diagnostic.js";
import { displayPath } from "../diagnostics/source.js";
import { countOf } from "../diagnostics/wording.js";
import { judgeOut } from "./out-path.js";
import type { Report } from "./report.js";
import { type WriteOptions, writeArtifacts } from "./write-artifacts.js";

/** Takes one version of a project to its artifacts, and says how that went. */
export async function composeAndWrite(
  { project, inputs }: ProjectVersion,
  compose: (project: Project) => Promise<Outcome<Artifact>>,
  options: WriteOptions,
): Promise<Report> {
  const artifact = displayPath(options.out);
  const findings = await judgeOut(options.out, inputs);
  if (hasErrors(findings)) return fail([...project.diagnostics, ...findings]);
  if (!project.ok) return project;

  const composed = after(project.diagnostics, await compose(project.value));
  if (!composed.ok) return composed;

  const written = after(
    [...composed.diagnostics, ...findings],
    await writeArtifacts(composed.value, project.value, inputs, options),
  );
  if (!written.ok) return written;

  const { version, digest, subgraphs, contract } = composed.value;
  const contracts = written.value;
  const cut = contract ? `, cut to contract ${contract.name}` : "";
  return {
    ...written,
    data: {
      version,
      digest,
      artifact,
      subgraphs: subgraphs.map(({ name }) => name),
      contract: contract?.name,
      contracts,
    },
    summary: [
      `Composed ${countOf(subgraphs.length, "subgraph")} into ${artifact}${cut}, version ${version}.`,
      ...contracts.map((each) => `Cut contract ${each.name} into ${each.artifact}, version ${each.version}.`),
    ].join("\n"),
  };
}
