import { existsSync } from "node:fs";
import { join } from "node:path";

/** Ends a benchmark that cannot run as it was asked to. */
export function refuse(message) {
  console.error(message);
  process.exit(2);
}

export function wholeNumber(values, flag) {
  if (!/^[1-9]\d*$/.test(values[flag])) refuse(`--${flag} must be a whole number above 0, not "${values[flag]}".`);
  return Number(values[flag]);
}

/** The names in a flag that lists some of `known` with commas. Without the flag, all of them. */
export function someOf(values, flag, known) {
  const names = values[flag]?.split(",") ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) refuse(`--${flag} takes some of ${known.join(",")}, not "${unknown}".`);
  return [...new Set(names)];
}

export function requireGraph(graph, flag = "graph") {
  if (!existsSync(join(graph, "subgraphs.yaml")))
    refuse(`${graph} has no subgraphs.yaml. Name a graph with --${flag} FOLDER.`);
}
