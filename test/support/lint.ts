import { lint } from "../../src/check/lint/lint.js";
import type { Diagnostic } from "../../src/diagnostics/diagnostic.js";
import { checkedGraph, fed2, type Graph } from "./graph.js";

/** Each subgraph as Federation 2, on the lines that it is written on. */
export function federated(graph: Record<string, string>) {
  return Object.fromEntries(Object.entries(graph).map(([name, sdl]) => [name, fed2(sdl)]));
}

/** What one rule finds in a graph that must compose. */
export function findingsFor(code: string, graph: Graph) {
  return lint(checkedGraph(graph), { [code]: "warning" }).filter((finding) => finding.code === code);
}

export const coordinatesOf = (findings: readonly Diagnostic[]) => findings.map(({ coordinate }) => coordinate);

export const placesIn = ({ locations }: Diagnostic) =>
  locations.map(({ file, line, column }) => `${file}:${line}:${column}`);
