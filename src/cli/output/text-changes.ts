import { describeUse, excuseOf, type Finding, type Kind } from "./findings.js";
import { placeOf } from "./frame.js";
import { type Paint, printableLine, type Style } from "./terminal.js";

/** With more safe changes than this, a count for each code replaces them. */
const MAX_SAFE_SHOWN = 20;

function headline({ kind, criticality, code, message }: Finding, colour: Style, paint: Paint): string {
  // A rollback's breaking changes pass, and are still called what they are.
  const label = kind === "dangerous" ? criticality : kind;
  return `${paint(colour, `${label}[${code}]`)}: ${printableLine(message)}`;
}

function renderBriefly(change: Finding, paint: Paint): string {
  const { kind, locations, operations } = change;
  const [place] = locations;
  const notes = [
    place && `${placeOf(place)}${locations.length > 1 ? ` and ${locations.length - 1} more` : ""}`,
    excuseOf(change),
    operations?.length ? `${describeUse(operations)}.` : undefined,
  ];
  return [
    headline(change, kind === "approved" ? "cyan" : "yellow", paint),
    ...notes.flatMap((note) => (note ? [`  ${paint("dim", printableLine(note))}`] : [])),
  ].join("\n");
}

function renderSafe(changes: readonly Finding[], paint: Paint, showsAll: boolean): string[] {
  if (showsAll || changes.length <= MAX_SAFE_SHOWN) return changes.map((change) => headline(change, "green", paint));
  const counts = new Map<string, number>();
  for (const { code } of changes) counts.set(code, (counts.get(code) ?? 0) + 1);
  const counted = [...counts].map(([code, count]) => `${paint("green", `safe[${code}]`)} × ${count}`);
  return [...counted, "Add --all-hints to see each one."];
}

/** The changes that do not fail the check: a block for each kind, the least pressing first. */
export function renderPassingChanges(findings: readonly Finding[], paint: Paint, showsAll: boolean): string[] {
  const only = (wanted: Kind) => findings.filter(({ kind }) => kind === wanted);
  const brief = (["approved", "unused", "dangerous"] as const).map((kind) =>
    only(kind).map((change) => renderBriefly(change, paint)),
  );
  return [renderSafe(only("safe"), paint, showsAll), ...brief].map((lines) => lines.join("\n")).filter(Boolean);
}
