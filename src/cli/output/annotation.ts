import { createHash } from "node:crypto";
import type { Report } from "../report.js";
import { describeOperation, describeUse, excuseOf, type Finding, findingsOf, firstOf } from "./findings.js";
import { placeOf } from "./frame.js";
import { clip, printableLine } from "./terminal.js";
import { fromRoot, type RealPlace, type Workspace } from "./workspace.js";

const MAX_LISTED = 5;
const MAX_PART_LENGTH = 1000;

/** The findings that get a note beside the code. A safe change asks nothing of a reviewer. */
export function annotatedFindings(report: Report): Finding[] {
  return findingsOf(report).filter(({ kind }) => kind !== "safe");
}

/** The lines of a note at one of a finding's places. It names the other places, as it is read on its own. */
export function annotationLines(finding: Finding, here: RealPlace | undefined, workspace: Workspace): string[] {
  const { message, query, operations, help } = finding;
  const elsewhere = finding.locations.filter(
    ({ file, line, revision }) => revision || file !== here?.file || line !== here.line,
  );
  const places = firstOf(elsewhere, MAX_LISTED, (place) => placeOf(fromRoot(place, workspace)));
  const users = firstOf(operations ?? [], MAX_LISTED, ({ name, location }) =>
    describeOperation({ name, location: fromRoot(location, workspace) }),
  );
  return [
    message,
    here?.label && `Here: ${here.label}.`,
    excuseOf(finding),
    help && `Fix: ${help}`,
    query && `This query cannot be served: ${query}`,
    operations?.length ? `${describeUse(operations)}: ${users.join(", ")}.` : undefined,
    places.length > 0 ? `See ${places.join(", ")}.` : undefined,
  ].flatMap((line) => (line ? [clip(printableLine(line), MAX_PART_LENGTH)] : []));
}

/**
 * Gives each note of one report an id of its own. An id leaves out line numbers, and the wording where there is a
 * coordinate, so that it outlasts edits nearby and new releases of Graphweld.
 */
export function fingerprinter(): (finding: Finding, place: RealPlace) => string {
  const seen = new Map<string, number>();
  return ({ code, coordinate, message, from, to, contract }, { path, subgraph }) => {
    const subject = coordinate ?? message.replace(/:\d+/g, "");
    const identity = JSON.stringify([code, subject, from, to, path, subgraph, ...(contract ? [contract] : [])]);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    return createHash("sha256").update(`${identity}${occurrence}`).digest("hex");
  };
}
