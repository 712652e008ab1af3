import { countOf, listOf } from "../diagnostics/wording.js";
import type { BaseInfo } from "./base/base-info.js";
import type { JudgedChange } from "./changes/change.js";

export function describeBase(about: BaseInfo): string {
  if (about.kind === "artifact") return `${about.name} (version ${about.version})`;
  const commit = about.commit.slice(0, 12);
  return about.isMergeBase ? `commit ${commit}, the merge base with ${about.name}` : `${about.name} (commit ${commit})`;
}

/** `2 breaking and 1 safe change`. */
export function countChanges(changes: readonly JudgedChange[]): string {
  const counts = (["breaking", "dangerous", "safe"] as const)
    .map((level) => ({ level, count: changes.filter(({ criticality }) => criticality === level).length }))
    .filter(({ count }) => count > 0);
  if (counts.length === 0) return "no changes";
  return listOf(
    counts.map(({ level, count }, index) =>
      index === counts.length - 1 ? countOf(count, `${level} change`) : `${count} ${level}`,
    ),
  );
}
