import { codeRegistry } from "../../diagnostics/codes/index.js";
import type { Severity } from "../../diagnostics/diagnostic.js";
import { manifest } from "../manifest.js";
import { exitStatusOf, type Report } from "../report.js";
import { annotatedFindings, annotationLines, fingerprinter } from "./annotation.js";
import type { Finding } from "./findings.js";
import { jsonLine } from "./job-log.js";
import { prose } from "./markdown-text.js";
import { clip, printableLine } from "./terminal.js";
import { placesOrConfig, type RealPlace, realPlaces, type Workspace } from "./workspace.js";

/** GitHub's code scanning shows this many, and refuses a file with five and ten times as many. */
const MAX_RESULTS = 5000;
const MAX_RELATED_LOCATIONS = 100;

const levels: Readonly<Record<Severity, string>> = { error: "error", warning: "warning", info: "note" };

/** In any SARIF message, `{0}` is a placeholder and `[text](target)` a link. */
function literal(text: string): string {
  return text.replace(/[{}]/g, "$&$&").replaceAll("](", "] (");
}

function messageOf(lines: readonly string[]): object {
  return { text: literal(lines.join("\n")), markdown: literal(lines.map((line) => prose(line)).join("\n\n")) };
}

function ruleOf(code: string): object {
  const { meaning = code, fix = "" } = codeRegistry.get(code) ?? {};
  return {
    id: code,
    shortDescription: { text: code.charAt(0) + code.slice(1).toLowerCase().replaceAll("_", " ") },
    fullDescription: { text: literal(meaning) },
    help: messageOf([meaning, fix].filter(Boolean)),
  };
}

function locationOf({ path, line, column, label }: RealPlace): object {
  const uri = path.split("/").map(encodeURIComponent).join("/");
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
      region: { startLine: line, startColumn: column },
    },
    message: label ? messageOf([clip(printableLine(label), 200)]) : undefined,
  };
}

function resultOf(finding: Finding, [first, ...others]: [RealPlace, ...RealPlace[]], workspace: Workspace): object {
  const users = (finding.operations ?? []).map(({ name, location }) => ({
    ...location,
    label: `used by ${name ?? "an anonymous operation"}`,
  }));
  const related = [...others, ...realPlaces(users, workspace)].slice(0, MAX_RELATED_LOCATIONS);
  return {
    level: levels[finding.severity],
    message: messageOf(annotationLines(finding, first, workspace)),
    locations: [locationOf(first)],
    relatedLocations: related.map((place, index) => ({ id: index + 1, ...locationOf(place) })),
  };
}

/** A SARIF 2.1.0 log with one run. */
export function renderSarif(report: Report, workspace: Workspace): string {
  const all = annotatedFindings(report);
  const findings = all.slice(0, MAX_RESULTS);
  const codes = [...new Set(findings.map(({ code }) => code))];
  const fingerprintOf = fingerprinter();
  const results = findings.map((finding) => {
    const places = placesOrConfig(finding.locations, workspace);
    return {
      ruleId: finding.code,
      ruleIndex: codes.indexOf(finding.code),
      ...resultOf(finding, places, workspace),
      partialFingerprints: { "graphweld/v1": fingerprintOf(finding, places[0]) },
    };
  });

  const exitCode = exitStatusOf(report);
  const leftOut = `Left out: the ${all.length - MAX_RESULTS} least pressing of ${all.length} results.`;
  const invocation = {
    executionSuccessful: exitCode !== 2,
    exitCode,
    toolExecutionNotifications: all.length > MAX_RESULTS ? [{ level: "warning", message: { text: leftOut } }] : [],
  };
  const driver = { name: "Graphweld", semanticVersion: manifest.version, rules: codes.map(ruleOf) };
  return jsonLine({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, invocations: [invocation], columnKind: "utf16CodeUnits", results }],
  });
}
