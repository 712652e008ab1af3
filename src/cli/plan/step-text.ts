import type { FetchDescription, StepDescription } from "../../gateway/engine/compiled/describe-plan.js";

function linesOfFetch({ kind, paths, representations, contexts }: FetchDescription): string[] {
  const places = paths.map((path) => path.join(".") || "the root").join(", ");
  if (kind === "root") return places === "the root" ? [] : [`at ${places}`];
  return [
    `at ${places}`,
    ...representations.map(
      ({ type, sentAs, inputs }) => `  sends ${type}${sentAs === type ? "" : ` as ${sentAs}`} { ${inputs} }`,
    ),
    ...contexts.map(
      ({ variable, paths }) => `  sends $${variable} from ${paths.map((path) => path.join("/")).join(" or ")}`,
    ),
  ];
}

/** Where a step's results go, what it sends, and its query. */
export function linesOfStep({ fetches, query }: StepDescription): string[] {
  return [...fetches.flatMap(linesOfFetch), ...query.split("\n")];
}
