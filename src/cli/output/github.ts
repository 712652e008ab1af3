import type { Severity } from "../../diagnostics/diagnostic.js";
import type { Report } from "../report.js";
import { annotatedFindings, annotationLines } from "./annotation.js";
import type { Finding } from "./findings.js";
import { withoutCommands } from "./job-log.js";
import { clip, printable } from "./terminal.js";
import { type RealPlace, realPlaces, type Workspace } from "./workspace.js";

/** The runner cuts a longer message. */
const MAX_MESSAGE_LENGTH = 4096;

const commands: Readonly<Record<Severity, string>> = { error: "error", warning: "warning", info: "notice" };

function escapeMessage(text: string): string {
  return withoutCommands(printable(text)).replace(/[%\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return escapeMessage(text).replace(/[:,]/g, encodeURIComponent);
}

function annotation(finding: Finding, place: RealPlace | undefined, workspace: Workspace): string {
  const position = place ? `file=${escapeProperty(place.path)},line=${place.line},col=${place.column},` : "";
  const title = escapeProperty(clip([finding.code, finding.coordinate].filter(Boolean).join(" "), 255));
  const message = escapeMessage(clip(annotationLines(finding, place, workspace).join("\n"), MAX_MESSAGE_LENGTH));
  return `::${commands[finding.severity]} ${position}title=${title}::${message}\n`;
}

/** Workflow commands. GitHub shows ten of each level, so every finding gets one before any gets a second. */
export function renderGithub(report: Report, workspace: Workspace): string {
  const annotated = annotatedFindings(report).map((finding) => {
    const [first, ...others] = realPlaces(finding.locations, workspace);
    return {
      first: annotation(finding, first, workspace),
      others: others.map((place) => annotation(finding, place, workspace)),
    };
  });
  return [...annotated.map(({ first }) => first), ...annotated.flatMap(({ others }) => others)].join("");
}
