import type { ASTNode } from "graphql";
import { readLinks } from "../../compose/sdl/links.js";
import type { ParsedSubgraph } from "../../compose/sdl/parse-subgraph.js";
import type { liveCodes } from "../../diagnostics/codes/live.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { locate } from "../../diagnostics/source.js";
import { type Entry, type Outline, outlineOf } from "./outline.js";

type DriftCode = Exclude<keyof typeof liveCodes, "LIVE_URL_MISSING">;
type Drift = readonly [code: DriftCode, coordinate: string, inFile: ASTNode | undefined, message: string];

const advice = {
  LIVE_MISSING: { help: "Deploy the subgraph before this graph is released, or take this out of the file." },
  LIVE_MISMATCH: { help: "Deploy the subgraph, or correct the file." },
  LIVE_EXTRA: { severity: "warning", help: "Add it to the file, if the graph should have it." },
  LIVE_DEPRECATION: { severity: "warning", help: "Deprecate it in both, or in neither." },
} as const;

const plainAdvice = { help: "Save the service's schema again. `graphweld introspect` prints it." };

function* traitDrift(coordinate: string, written: Entry, served: Entry, server: string): Iterable<Drift> {
  const codeFor = (slot: string, code: DriftCode) => (slot === "@deprecated" ? "LIVE_DEPRECATION" : code);
  for (const { slot, text, node } of written.traits.values()) {
    const live = served.traits.get(slot)?.text;
    const inFile = `${coordinate} has ${text} in the file, but`;
    if (live === undefined) yield [codeFor(slot, "LIVE_MISSING"), coordinate, node, `${inFile} not in ${server}.`];
    else if (live !== text) yield ["LIVE_MISMATCH", coordinate, node, `${inFile} ${live} in ${server}.`];
  }
  for (const { slot, text } of served.traits.values()) {
    if (written.traits.has(slot)) continue;
    yield [
      codeFor(slot, "LIVE_EXTRA"),
      coordinate,
      written.node,
      `${coordinate} has ${text} in ${server}, but not in the file.`,
    ];
  }
}

/** Where one side lacks an element, its members go unmentioned. */
function* driftBetween({ entries: written }: Outline, { entries: served }: Outline, server: string): Iterable<Drift> {
  for (const [coordinate, entry] of written) {
    const live = served.get(coordinate);
    if (live) yield* traitDrift(coordinate, entry, live, server);
    else if (entry.parent === undefined || served.has(entry.parent)) {
      yield ["LIVE_MISSING", coordinate, entry.node, `${coordinate} is in the file, but not in ${server}.`];
    }
  }
  for (const [coordinate, { parent }] of served) {
    const holder = parent === undefined ? undefined : written.get(parent);
    if (written.has(coordinate) || (parent !== undefined && !holder)) continue;
    yield ["LIVE_EXTRA", coordinate, holder?.node, `${coordinate} is in ${server}, but not in the file.`];
  }
}

/** How the SDL that a subgraph serves differs from its files, at their lines. */
export function compareWithServed(written: ParsedSubgraph, served: ParsedSubgraph, isPlain = false): Diagnostic[] {
  const outline = outlineOf(written);
  const [first] = written.files.values();
  const top = first && { subgraph: written.name, ...locate(first, 0) };
  const drift = driftBetween(
    outline,
    outlineOf(served, readLinks(written.document)),
    `the running ${written.name} subgraph`,
  );
  return [...drift].map(([code, coordinate, node, message]) => {
    const location = outline.locate(node) ?? top;
    return problem(code, message, {
      coordinate,
      locations: location ? [location] : [],
      ...advice[code],
      ...(isPlain && plainAdvice),
    });
  });
}
