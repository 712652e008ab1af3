import type { Artifact } from "../../artifact/artifact.js";
import type { JudgedChange } from "../../check/changes/change.js";
import { findChanges } from "../../check/changes/find-changes.js";
import { type Graph, graphOf } from "../../check/graph.js";
import type { Project } from "../../compose/project.js";
import { answerJobs } from "../../compose/worker/answer-jobs.js";

export interface Composed {
  readonly artifact: Artifact;
  readonly project: Project;
}

export interface Comparison {
  readonly before: Composed;
  readonly after: Composed;
}

let latest: Graph | undefined;

/** Nothing is judged while developing, so every change passes. */
function changesBetween({ before, after }: Comparison): JudgedChange[] {
  const old = graphOf(before.artifact, before.project, undefined, latest);
  latest = graphOf(after.artifact, after.project, undefined, old);
  return findChanges(old, latest).map((change) => ({ ...change, status: "passing" }));
}

answerJobs(changesBetween);
