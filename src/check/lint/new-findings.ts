import type { LintLevels } from "../../compose/config/lint-levels.js";
import { lintCodes } from "../../diagnostics/codes/lint.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Graph } from "../graph.js";
import { maySilence } from "./comments.js";
import { isAboutSubgraph, isAboutUnchangedSdl } from "./hints.js";
import { diagnosticOf, findingsOf } from "./lint.js";
import type { Finding } from "./rule.js";
import { rules } from "./rules/index.js";

/** One for each subgraph that it blames. No file, line or message is part of it, so code may move. */
function identitiesOf(finding: Finding): string[] {
  const { code, coordinate, detail, subgraphs } = finding;
  const subject = `${code}\n${isAboutSubgraph(finding) ? "" : coordinate}\n${detail}`;
  return [subject, ...subgraphs.map((subgraph) => `${subject}\n${subgraph}`)];
}

function withoutFailing(finding: Finding, reason: string): Finding {
  if (finding.severity !== "error") return finding;
  return {
    ...finding,
    severity: "warning",
    help: `${finding.help ?? ""} It is not an error here, because ${reason}.`.trim(),
  };
}

/** SDL from an artifact has lost its comments, and its files are in another team's hands. */
function isOutOfReach({ locations }: Finding): boolean {
  return locations.length > 0 && locations.every(({ revision }) => revision !== undefined);
}

/** A subgraph's `sdl` has no comments, so one that had any to lose counts as edited. */
function editedSubgraphs(base: Graph, head: Graph): Set<string> {
  const before = new Map(base.index.subgraphs.map((subgraph) => [subgraph.name, subgraph]));
  const edited = head.index.subgraphs.filter(({ name, sdl }) => {
    const old = before.get(name);
    return old?.sdl !== sdl || [...old.files.values()].some(maySilence);
  });
  return new Set(edited.map(({ name }) => name));
}

/** The findings that `head` has and `base` does not. Without a base, all of them, and none as an error. */
export function newFindings(base: Graph | undefined, head: Graph, levels: LintLevels = {}): Diagnostic[] {
  if (!base) {
    const reason = "there is no base to tell whether it is new";
    return findingsOf(head, levels).map((each) => diagnosticOf(withoutFailing(each, reason)));
  }
  const edited = editedSubgraphs(base, head);
  const found = findingsOf(head, levels, edited);
  const quietRules = rules.filter(({ code }) => !found.some((finding) => finding.code === code));
  const baseLevels = { ...levels, ...Object.fromEntries(quietRules.map(({ code }) => [code, "off" as const])) };
  const known = new Set(found.length > 0 ? findingsOf(base, baseLevels, edited).flatMap(identitiesOf) : []);
  const isOld = (finding: Finding) =>
    base.hints === undefined && !Object.hasOwn(lintCodes, finding.code)
      ? isAboutUnchangedSdl(finding, base.index, head.index)
      : identitiesOf(finding).every((identity) => known.has(identity));
  return found
    .filter((finding) => !isOld(finding))
    .map((each) => (isOutOfReach(each) ? withoutFailing(each, "it lies in SDL that this change cannot edit") : each))
    .map(diagnosticOf);
}
