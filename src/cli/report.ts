import type { JudgedChange } from "../check/changes/change.js";
import { codeRegistry } from "../diagnostics/codes/index.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** What a command found. A failed `Outcome` is one as it stands. */
export interface Report {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** From a command that compares two graphs, the most critical first. */
  readonly changes?: readonly JudgedChange[];
  /** The command's own keys in JSON output. */
  readonly data?: Readonly<Record<string, unknown>>;
  /** The result in a few lines, shown below the diagnostics. */
  readonly summary?: string;
  /** A result that people redirect to a file, such as SDL. It gets stdout to itself. */
  readonly document?: string;
}

/** 0: all is well. 1: the input was judged and failed. 2: the command could not run. */
export function exitStatusOf({ ok, diagnostics }: Report): 0 | 1 | 2 {
  if (ok) return 0;
  return diagnostics.some(({ code, severity }) => severity === "error" && codeRegistry.get(code)?.cannotRun) ? 2 : 1;
}
