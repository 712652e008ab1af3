import { DEFAULT_DEPRECATION_REASON } from "graphql";
import { argumentOf } from "../../../compose/sdl/links.js";
import { atElement, deprecationOf } from "../context.js";
import type { LintRule } from "../rule.js";

export const deprecationHasReason: LintRule = {
  code: "DEPRECATED_DIRECTIVE_MISSING_REASON",
  isLocal: true,
  *check({ elements, index }) {
    for (const element of elements) {
      const deprecation = deprecationOf(element);
      if (!deprecation) continue;
      // Code-first servers print the default reason where the author gave none.
      const reason = String(argumentOf(deprecation, "reason") ?? "").trim();
      if (reason !== "" && reason !== DEFAULT_DEPRECATION_REASON) continue;
      yield {
        ...atElement(index, element, deprecation),
        message: `${element.coordinate} is deprecated without a reason.`,
        help: 'Tell clients what to use instead: @deprecated(reason: "Use …").',
      };
    }
  },
};
