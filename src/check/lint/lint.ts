import type { LintLevels } from "../../compose/config/lint-levels.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Graph } from "../graph.js";
import { Comments } from "./comments.js";
import { contextOf } from "./context.js";
import { hintFindings } from "./hints.js";
import type { Finding } from "./rule.js";
import { rules } from "./rules/index.js";

/** Their schemas are not the user's to change. */
function plainServicesOf({ index }: Graph): Set<string | undefined> {
  return new Set(index.subgraphs.filter(({ translation }) => translation).map(({ name }) => name));
}

function ruleFindings(graph: Graph, levels: LintLevels, edited: ReadonlySet<string> | undefined): Finding[] {
  const whole = contextOf(graph);
  const plain = plainServicesOf(graph);
  const isLinted = (subgraph: string) => !plain.has(subgraph) && (!edited || edited.has(subgraph));
  const local = { ...whole, elements: whole.elements.filter(({ subgraph }) => isLinted(subgraph)) };
  return rules.flatMap(({ code, isOffByDefault, isLocal, check }) => {
    const severity = levels[code] ?? (isOffByDefault ? "off" : "warning");
    if (severity === "off") return [];
    return Array.from(check(isLocal ? local : whole), (remark) => ({ code, severity, ...remark }));
  });
}

/** What no level turns off and no comment silences. Given `edited`, local rules see only those subgraphs. */
export function findingsOf(graph: Graph, levels: LintLevels, edited?: ReadonlySet<string>): Finding[] {
  const comments = new Comments(graph.index);
  const found = ruleFindings(graph, levels, edited);
  const unused = new Set(
    found.filter(({ code }) => code === "DEFINED_TYPES_ARE_UNUSED").map((each) => each.coordinate),
  );
  const isRepeat = ({ code, coordinate }: Finding) =>
    code === "UNUSED_ENUM_TYPE" && !levels[code] && unused.has(coordinate);
  const hints = hintFindings(graph, levels).filter((hint) => !isRepeat(hint));
  const plain = plainServicesOf(graph);
  const isInReach = ({ locations }: Finding) =>
    locations.length === 0 || locations.some(({ subgraph }) => !plain.has(subgraph));
  return [...comments.faults, ...[...found, ...hints].filter((finding) => !comments.silences(finding))].filter(
    isInReach,
  );
}

export function diagnosticOf({
  related = [],
  subgraphs: _subgraphs,
  detail: _detail,
  ...finding
}: Finding): Diagnostic {
  return { ...finding, locations: [...finding.locations, ...related] };
}

/** Every finding in a graph. */
export function lint(graph: Graph, levels: LintLevels = {}): Diagnostic[] {
  return findingsOf(graph, levels).map(diagnosticOf);
}
