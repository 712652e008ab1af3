import type { Artifact } from "../../artifact/artifact.js";
import { readArtifact } from "../../artifact/read.js";
import { composeProject } from "../../compose/compose.js";
import { loadProject } from "../../compose/config/load-project.js";
import type { Project } from "../../compose/project.js";
import { after, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { displayPath } from "../../diagnostics/source.js";
import { type Graph, graphOf } from "../graph.js";

export interface GraphsRequest {
  /** `subgraphs.yaml`. */
  readonly config: string;
  readonly base: string;
}

/** Which base was used, as the JSON output gives it. */
export type BaseInfo =
  | { readonly kind: "artifact"; readonly name: string; readonly version: string }
  | { readonly kind: "commit"; readonly name: string; readonly commit: string; readonly isMergeBase: boolean };

export interface Graphs {
  /** Composition's hints are in `head.hints`, and not among the outcome's diagnostics. */
  readonly head: Graph;
  readonly project: Project;
  /** Undefined when the base has no config or does not compose, which a warning then says. */
  readonly base: Graph | undefined;
  readonly about: BaseInfo;
}

function projectIn({ subgraphs, version }: Artifact, name: string): Project {
  const revision = { kind: "artifact", id: version } as const;
  return {
    subgraphs: subgraphs.map((subgraph) => ({
      name: subgraph.name,
      url: subgraph.url,
      sources: [{ file: `${name}#${subgraph.name}`, text: subgraph.sdl, revision }],
    })),
  };
}

/** The graph that a command's argument names. */
export async function readGraph(reference: string): Promise<Outcome<{ graph: Graph; about: BaseInfo }>> {
  const artifact = await readArtifact(reference);
  if (!artifact.ok) return artifact;
  const name = displayPath(reference);
  const graph = graphOf(artifact.value, projectIn(artifact.value, name));
  return succeed({ graph, about: { kind: "artifact", name, version: artifact.value.version } });
}

/** The graph as it is now, and the base to compare it with. */
export async function loadGraphs({ config, base }: GraphsRequest): Promise<Outcome<Graphs>> {
  const old = await readGraph(base);
  if (!old.ok) return old;
  const project = await loadProject(config);
  if (!project.ok) return project;
  const composed = composeProject(project.value);
  if (!composed.ok) return after(project.diagnostics, composed);
  const head = graphOf(composed.value, project.value, composed.diagnostics);
  return succeed({ head, project: project.value, base: old.value.graph, about: old.value.about }, project.diagnostics);
}
