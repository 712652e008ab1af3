import type { Severity } from "../../diagnostics/diagnostic.js";
import type { Report } from "../report.js";
import { annotatedFindings, annotationLines, fingerprinter } from "./annotation.js";
import { jsonLine } from "./job-log.js";
import { placesOrConfig, type Workspace } from "./workspace.js";

const severities: Readonly<Record<Severity, string>> = { error: "critical", warning: "minor", info: "info" };

/** A Code Quality report. An entry has one place, so each side of a finding is an entry. */
export function renderGitlab(report: Report, workspace: Workspace): string {
  const fingerprintOf = fingerprinter();
  const entries = annotatedFindings(report).flatMap((finding) =>
    placesOrConfig(finding.locations, workspace).map((place) => ({
      description: annotationLines(finding, place, workspace).join(" "),
      check_name: finding.code,
      fingerprint: fingerprintOf(finding, place),
      severity: severities[finding.severity],
      location: { path: place.path, lines: { begin: place.line } },
    })),
  );
  return jsonLine(entries);
}
