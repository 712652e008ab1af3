import { parentPort } from "node:worker_threads";
import type { Artifact } from "../../artifact/artifact.js";
import type { JudgedChange } from "../../check/changes/change.js";
import { findChanges } from "../../check/changes/find-changes.js";
import { type Graph, graphOf } from "../../check/graph.js";
import { composeProject } from "../../compose/compose.js";
import type { Project } from "../../compose/project.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";

export interface Composed {
  readonly artifact: Artifact;
  readonly project: Project;
}

export type Job = { readonly project: Project } | { readonly before: Composed; readonly after: Composed };

export type JobResult = Outcome<Artifact> | JudgedChange[];

let latest: Graph | undefined;

/** Nothing is judged while developing, so every change passes. */
function changesBetween(before: Composed, after: Composed): JudgedChange[] {
  const old = graphOf(before.artifact, before.project, undefined, latest);
  latest = graphOf(after.artifact, after.project, undefined, old);
  return findChanges(old, latest).map((change) => ({ ...change, status: "passing" }));
}

parentPort?.on("message", (job: Job) => {
  const result: JobResult = "project" in job ? composeProject(job.project) : changesBetween(job.before, job.after);
  parentPort?.postMessage(result);
});
