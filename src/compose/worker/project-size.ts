import type { Project } from "../project.js";

/** In characters of SDL. A smaller project composes in about the time that a thread needs to load the composer. */
const MIN_BIG_SIZE = 100_000;

export function isBig({ subgraphs }: Project): boolean {
  return subgraphs.flatMap(({ sources }) => sources).reduce((size, { text }) => size + text.length, 0) >= MIN_BIG_SIZE;
}
