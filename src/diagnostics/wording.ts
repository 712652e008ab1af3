import { suggestionList } from "graphql/jsutils/suggestionList.js";

/** The candidate that `input` most likely misspells. */
export function closest(input: string, candidates: Iterable<string>): string | undefined {
  return suggestionList(input, [...candidates])[0];
}

/** `a`, `a and b`, `a, b and c`. */
export function listOf(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** `a, b and 3 more`. */
export function firstOf(items: readonly string[], limit: number): string {
  return listOf(items.length > limit ? [...items.slice(0, limit), `${items.length - limit} more`] : items);
}

/** `1 error`, `2 errors`. */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
