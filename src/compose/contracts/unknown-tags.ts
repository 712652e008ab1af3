import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { compareText } from "../../diagnostics/order.js";
import { problem } from "../../diagnostics/problem.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import type { ContractEntry } from "../config/contracts.js";
import type { Outline } from "./outline.js";

const MAX_LISTED = 10;

/** A tag may be listed before its first use. That is an error only where it would show what was meant to be hidden. */
export function unknownTags({ name, include, exclude, mentions }: ContractEntry, { parts }: Outline): Diagnostic[] {
  const carried = new Set([...parts.values()].flatMap(({ tags }) => tags));
  const others = [...carried].filter((tag) => !include.includes(tag) && !exclude.includes(tag)).sort(compareText);
  const cutsNothing = include.length === 0 && !exclude.some((tag) => carried.has(tag));
  const known = others.length > 0 ? ` The graph's other tags include ${listOf(others.slice(0, MAX_LISTED))}.` : "";
  const listed = mentions ?? exclude.map((tag) => ({ list: "exclude", tag, at: undefined }));

  return listed
    .filter(({ tag }) => !carried.has(tag))
    .map(({ list, tag, at }) => {
      const meant = closest(tag, others);
      const effect = cutsNothing ? ", so it would show the whole graph" : "";
      return problem(
        "CONTRACT_TAG_UNKNOWN",
        `Contract ${name} ${list}s the tag ${tag}, which nothing carries${effect}.`,
        {
          severity: list === "exclude" && (meant || cutsNothing) ? "error" : "warning",
          locations: at ? [at] : [],
          help: meant
            ? `Did you mean ${meant}? If not, take ${tag} off the list.`
            : `Apply it with @tag(name: ${JSON.stringify(tag)}), or take it off the list.${known}`,
        },
      );
    });
}
