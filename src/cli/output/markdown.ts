import { createHash } from "node:crypto";
import type { Location } from "../../diagnostics/diagnostic.js";
import { countOf } from "../../diagnostics/wording.js";
import { exitStatusOf, type Report } from "../report.js";
import { describeUse, excuseOf, type Finding, findingsOf, firstOf, type Kind, kinds } from "./findings.js";
import { placeOf, renderFrame } from "./frame.js";
import { withoutCommands } from "./job-log.js";
import { codeBlock, codeSpan, prose } from "./markdown-text.js";
import { unpainted } from "./terminal.js";
import { fromRoot, type Workspace } from "./workspace.js";

/** GitHub takes a comment of 65,536 characters. Counting bytes is safe however it counts them. */
const MAX_COMMENT_BYTES = 65_000;

/** Kept free for the end of a folded section, and for the line that counts what was left out. */
const CLOSING_BYTES = 500;
const MAX_LISTED = 5;
const MAX_SUMMARY_LINES = 6;

const sections: Readonly<Record<Kind, { title: string; noun: string; isFolded?: true }>> = {
  error: { title: "Errors", noun: "error" },
  failing: { title: "Failing changes", noun: "failing change" },
  dangerous: { title: "Dangerous changes", noun: "dangerous change" },
  unused: { title: "Breaking changes that no known operation uses", noun: "unused change" },
  approved: { title: "Approved changes", noun: "approved change" },
  warning: { title: "Warnings", noun: "warning" },
  info: { title: "Hints", noun: "hint", isFolded: true },
  safe: { title: "Safe changes", noun: "safe change", isFolded: true },
};

export interface MarkdownOptions {
  readonly command: string;
  readonly workspace: Workspace;
  readonly maxBytes?: number;
}

/** The same for every run of one command on one graph, so that a job can find its comment again. */
function markerOf({ command, workspace }: MarkdownOptions): string {
  return `<!-- graphweld ${command} ${createHash("sha256").update(workspace.config).digest("hex").slice(0, 12)} -->`;
}

function tally(findings: readonly Finding[]): string {
  return kinds
    .map((kind) => ({ noun: sections[kind].noun, count: findings.filter((each) => each.kind === kind).length }))
    .flatMap(({ noun, count }) => (count ? [countOf(count, noun)] : []))
    .join(", ");
}

function renderVerdict(report: Report, findings: readonly Finding[], options: MarkdownOptions): string {
  const { command, workspace } = options;
  const verdict = [
    `✅ Graphweld ${command} passed`,
    `❌ Graphweld ${command} failed`,
    `⚠️ Graphweld ${command} could not run`,
  ];
  const graph = workspace.config === "subgraphs.yaml" ? "" : ` for ${codeSpan(workspace.config)}`;
  const summary = report.summary ?? (findings.length ? `${tally(findings)}.` : "");
  const paragraphs = summary.split("\n", MAX_SUMMARY_LINES).map((line) => prose(line, 500));
  const blocks = [`## ${verdict[exitStatusOf(report)]}${graph}`, ...paragraphs.filter(Boolean)];
  return withoutCommands(`${markerOf(options)}\n${blocks.join("\n\n")}\n`);
}

function renderDetails({ query, locations, operations, help }: Finding, workspace: Workspace): string[] {
  const frames = firstOf(locations, MAX_LISTED, (place) =>
    renderFrame(fromRoot(place, workspace), "bold", unpainted).replace(/^ {2}/gm, ""),
  );
  const users = firstOf(
    operations ?? [],
    MAX_LISTED,
    ({ name, location }) => `${codeSpan(name ?? "(anonymous)")} at ${placeSpan(location, workspace)}`,
  );
  return [
    query && `This query cannot be served:\n\n${codeBlock(query, 1500)}`,
    frames.length > 0 ? codeBlock(frames.join("\n\n"), 3000) : undefined,
    operations && `${describeUse(operations)}${users.length ? ": " : ""}${users.join(", ")}.`,
    help && `Fix: ${prose(help)}`,
  ].filter((block): block is string => Boolean(block));
}

function placeSpan(location: Location, workspace: Workspace): string {
  return codeSpan(placeOf(fromRoot(location, workspace)));
}

function renderItem(finding: Finding, isDetailed: boolean, workspace: Workspace): string {
  const { code, message, locations, operations } = finding;
  const headline = `- **${codeSpan(code)}** ${prose(message)}`;
  if (isDetailed) {
    const details = renderDetails(finding, workspace).map((block) => `\n${block.replace(/^(?=.)/gm, "  ")}\n`);
    return withoutCommands(`${headline}\n${details.join("")}\n`);
  }
  const excuse = excuseOf(finding);
  const notes = [
    excuse && prose(excuse),
    operations?.length ? `${describeUse(operations)}.` : undefined,
    locations.length > 0 && `(${firstOf(locations, 2, (place) => placeSpan(place, workspace)).join(", ")})`,
  ];
  return withoutCommands(`${[headline, ...notes].filter(Boolean).join(" ")}\n`);
}

function openingOf(kind: Kind, findings: readonly Finding[]): string {
  const { title, isFolded } = sections[kind];
  const heading = `${title} (${findings.filter((finding) => finding.kind === kind).length})`;
  return isFolded ? `\n<details><summary>${heading}</summary>\n\n` : `\n### ${heading}\n\n`;
}

interface Entry {
  readonly finding: Finding;
  /** The heading, for the first of its kind. */
  readonly opening: string;
  item: string;
}

/** Takes the most pressing findings that fit. Naming every error comes before the details of any. */
function fit(findings: readonly Finding[], bytes: number, workspace: Workspace): Entry[] {
  const entries: Entry[] = [];
  let room = bytes;
  const add = (severe: boolean): boolean =>
    findings
      .filter(({ severity }) => (severity === "error") === severe)
      .every((finding) => {
        const opening = entries.at(-1)?.finding.kind === finding.kind ? "" : openingOf(finding.kind, findings);
        const item = renderItem(finding, false, workspace);
        const size = Buffer.byteLength(opening + item);
        if (size > room) return false;
        room -= size;
        entries.push({ finding, opening, item });
        return true;
      });

  if (!add(true)) return entries;
  for (const entry of entries) {
    const detailed = renderItem(entry.finding, true, workspace);
    const growth = Buffer.byteLength(detailed) - Buffer.byteLength(entry.item);
    if (growth > room) break;
    room -= growth;
    entry.item = detailed;
  }
  add(false);
  return entries;
}

/** One comment or job summary, of at most `maxBytes` unless the verdict alone is longer. */
export function renderMarkdown(report: Report, options: MarkdownOptions): string {
  const findings = findingsOf(report);
  const verdict = renderVerdict(report, findings, options);
  const room = (options.maxBytes ?? MAX_COMMENT_BYTES) - Buffer.byteLength(verdict) - CLOSING_BYTES;
  const entries = fit(findings, room, options.workspace);
  const body = entries.map(({ finding: { kind }, opening, item }, index) => {
    const endsFold = sections[kind].isFolded && entries[index + 1]?.finding.kind !== kind;
    return `${opening}${item}${endsFold ? "\n</details>\n" : ""}`;
  });
  const leftOut = findings.slice(entries.length);
  const note = `\n**Left out for lack of room: ${tally(leftOut)}.** Run the command with \`--all-hints\` to see everything.\n`;
  return `${verdict}${body.join("")}${leftOut.length ? note : ""}`;
}
