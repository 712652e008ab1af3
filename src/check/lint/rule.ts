import type { lintRuleCodes } from "../../diagnostics/codes/lint.js";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import type { LintContext } from "./context.js";

/** What a rule has to say about one element. */
export interface Remark {
  readonly coordinate: string;
  readonly message: string;
  readonly help: string;
  /** A comment at any of these silences it. */
  readonly locations: readonly Location[];
  /** Shown after them, as background. */
  readonly related?: readonly Location[];
  /** The subgraphs that it blames. None when it is about the merged element, whichever subgraph holds that. */
  readonly subgraphs: readonly string[];
  /** Tells apart the remarks of one rule on one coordinate. */
  readonly detail?: string;
}

export interface LintRule {
  readonly code: keyof typeof lintRuleCodes;
  readonly isOffByDefault?: true;
  /** It judges each of `elements` alone, so `check` need not show it the subgraphs that did not change. */
  readonly isLocal?: true;
  check(context: LintContext): Iterable<Remark>;
}

/** A rule's remark or a hint of composition, at the level that applies to it. */
export type Finding = Diagnostic & Pick<Remark, "related" | "subgraphs" | "detail">;
