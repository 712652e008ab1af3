import type { ProjectLoader } from "../compose/config/load-project.js";
import type { SwapFlags } from "../compose/swap.js";
import { after, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { listOf } from "../diagnostics/wording.js";

export type ProjectFlags = SwapFlags & { readonly config: string; readonly base?: string | undefined };

/** Where the flags say that the subgraphs come from: a config, or an artifact with some of them swapped. */
export async function loaderFor({ config, base, ...swaps }: ProjectFlags): Promise<Outcome<ProjectLoader>> {
  if (base === undefined) {
    if (swaps.subgraph || swaps.routingUrl) {
      const message = `${swaps.subgraph ? "--subgraph" : "--routing-url"} needs an artifact to swap into.`;
      return refuse("USAGE", message, { help: "Name the released artifact with --base." });
    }
    const { loadProject } = await import("../compose/config/load-project.js");
    return succeed((options) => loadProject(config, options));
  }
  if (!swaps.subgraph) {
    return refuse("USAGE", "--base has no effect without --subgraph.", { help: "Add --subgraph NAME=PATH." });
  }
  const { nameOfArtifact, readArtifact } = await import("../artifact/read.js");
  const { swapSubgraphs } = await import("../compose/swap.js");
  const artifact = await readArtifact(base);
  if (!artifact.ok) return artifact;
  return succeed((options) => swapSubgraphs(artifact.value, nameOfArtifact(base), swaps, options));
}

/** A loader whose projects compose to one of their contracts. */
export function narrowedLoader(load: ProjectLoader, name: string): ProjectLoader {
  return async (options) => {
    const project = await load(options);
    if (!project.ok) return project;
    const { contracts = [] } = project.value;
    const narrowedTo = contracts.find((contract) => contract.name === name);
    if (narrowedTo) return succeed({ ...project.value, narrowedTo }, project.diagnostics);
    const names = listOf(
      contracts.map((contract) => contract.name),
      "or",
    );
    const help = names ? `Choose ${names}.` : "Declare it under `contracts`.";
    return after(
      project.diagnostics,
      refuse("CONTRACT_NOT_FOUND", `The config has no contract named ${name}.`, { help }),
    );
  };
}
