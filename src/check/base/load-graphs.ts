import { ComposeSeries, type ComposeSettings, composeCached } from "../../compose/cache/compose-cached.js";
import { loadProject } from "../../compose/config/load-project.js";
import type { Project } from "../../compose/project.js";
import { type SwapFlags, swapSubgraphs } from "../../compose/swap.js";
import { after, type Diagnostic, fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { type Graph, graphFrom, graphOf, writtenIn } from "../graph.js";
import type { ArtifactBase } from "./artifact-base.js";
import type { BaseInfo } from "./base-info.js";
import { type CommitBase, doesNotCompose, projectAt } from "./commit-base.js";
import { openBase } from "./open-base.js";

export type { BaseInfo };

export interface GraphsRequest extends SwapFlags, ComposeSettings {
  /** `subgraphs.yaml`. With `subgraph`, no subgraph is read from it. */
  readonly config: string;
  readonly base: string;
}

export interface Graphs {
  /** Composition's hints are in `head.hints`, and not among the outcome's diagnostics. */
  readonly head: Graph;
  readonly project: Project;
  /** Undefined when the base has no config or does not compose, which a warning then says. */
  readonly base: Graph | undefined;
  readonly about: BaseInfo;
}

type Sides = Pick<Graphs, "head" | "base">;

async function composeGraph(project: Project, settings: ComposeSettings = {}): Promise<Outcome<Graph>> {
  const composed = await composeCached(project, settings);
  settings.onPhase?.("comparing");
  return composed.ok ? succeed(graphOf(composed.value, project, composed.diagnostics)) : composed;
}

async function composeAt(base: CommitBase, present: Project): Promise<Outcome<Graph>> {
  const read = await projectAt(base, present);
  const project = read.ok ? read.value : read;
  if (!project.ok) return project;
  const graph = await composeGraph(project.value);
  return after(project.diagnostics, graph.ok ? graph : fail([doesNotCompose(base, graph)]));
}

/** The work tree plays no part, unless git lacks something that it may be able to lend. */
async function graphAt(base: CommitBase): Promise<Outcome<Graph>> {
  const alone = await composeAt(base, { subgraphs: [] });
  if (alone.diagnostics.length === 0) return alone;
  const present = await loadProject(base.config);
  return present.ok ? composeAt(base, present.value) : alone;
}

/** The graph that a command's argument names. A ref is taken as it is, and `config` says where its config lies. */
export async function readGraph(
  reference: string,
  config = "subgraphs.yaml",
): Promise<Outcome<{ graph: Graph; about: BaseInfo }>> {
  const opened = await openBase(reference, { config, useMergeBase: false });
  if (!opened.ok) return opened;
  const base = opened.value;
  const graph = base.kind === "commit" ? await graphAt(base) : succeed(graphOf(base.artifact, base.project));
  return graph.ok ? succeed({ graph: graph.value, about: base.about }, graph.diagnostics) : graph;
}

/** Whether two projects compose alike, with their hints in the same places. */
function isSame(one: Project, other: Project): boolean {
  const contentOf = ({ subgraphs }: Project) =>
    JSON.stringify(
      subgraphs.map(({ name, url, sources, adapt }) => [name, url, sources, JSON.stringify(adapt?.settings)]),
      (key, value) => (key === "revision" ? undefined : value),
    );
  return contentOf(one) === contentOf(other);
}

function notCompared(head: Graph, reasons: readonly Diagnostic[]): Outcome<Sides> {
  const warnings = reasons.map(
    (reason): Diagnostic => ({ ...reason, severity: "warning", message: `Nothing is compared. ${reason.message}` }),
  );
  return succeed({ head, base: undefined }, warnings);
}

async function sidesWithCommit(base: CommitBase, project: Project, settings: ComposeSettings): Promise<Outcome<Sides>> {
  // The base is the present graph with a few edits, so it costs less once that is composed.
  const series = new ComposeSeries();
  try {
    // A big project composes on a thread, which leaves this one free to read.
    const [composed, { read, written }] = await Promise.all([
      series.compose(project, settings),
      projectAt(base, project).then((read) => ({ read, written: writtenIn(project) })),
    ]);
    if (!read.ok) return read;
    if (!composed.ok) return composed;
    const past = read.value;
    const head = graphFrom(composed.value, written, composed.diagnostics);
    if (!past.ok) return notCompared(head, past.diagnostics);

    settings.onPhase?.("composing the base");
    const old = isSame(past.value, project)
      ? composed
      : await series.compose(past.value, { cacheFolder: settings.cacheFolder });
    settings.onPhase?.("comparing");
    if (!old.ok) return after(past.diagnostics, notCompared(head, [doesNotCompose(base, old)]));
    return succeed({ head, base: graphOf(old.value, past.value, old.diagnostics, head) }, past.diagnostics);
  } finally {
    series.stop();
  }
}

async function sidesWithArtifact(
  base: ArtifactBase,
  project: Project,
  settings: ComposeSettings,
): Promise<Outcome<Sides>> {
  const head = await composeGraph(project, settings);
  if (!head.ok) return head;
  return succeed({ head: head.value, base: graphOf(base.artifact, base.project, undefined, head.value) });
}

async function presentProject(request: GraphsRequest, base: ArtifactBase | CommitBase): Promise<Outcome<Project>> {
  if (!request.subgraph && !request.routingUrl) return loadProject(request.config);
  if (base.kind === "artifact") return swapSubgraphs(base.artifact, base.about.name, request);
  return refuse("USAGE", `--subgraph swaps SDL into an artifact, and ${base.about.name} is a git ref.`, {
    help: "Give --base the released artifact, or leave --subgraph out to check what the config lists.",
  });
}

/** A contract's artifact is compared with the same contract, as the config has it now, and never with the whole graph. */
function narrowedLike({ artifact: { contract } }: ArtifactBase, project: Project): Project {
  if (!contract) return project;
  return { ...project, narrowedTo: project.contracts?.find(({ name }) => name === contract.name) ?? contract };
}

/** The graph as it is now, and the base to compare it with. */
export async function loadGraphs(request: GraphsRequest): Promise<Outcome<Graphs>> {
  const opened = await openBase(request.base, { config: request.config, useMergeBase: true });
  if (!opened.ok) return opened;
  const base = opened.value;
  const present = after(opened.diagnostics, await presentProject(request, base));
  if (!present.ok) return present;
  const project = base.kind === "artifact" ? narrowedLike(base, present.value) : present.value;
  const sides = after(
    present.diagnostics,
    base.kind === "commit"
      ? await sidesWithCommit(base, project, request)
      : await sidesWithArtifact(base, project, request),
  );
  return sides.ok ? succeed({ ...sides.value, project, about: base.about }, sides.diagnostics) : sides;
}
