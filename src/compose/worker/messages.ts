import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Project } from "../project.js";

export interface ComposeJob {
  readonly project: Project;
  /** Whether errors are told before the result. */
  readonly tellsEarly: boolean;
  /** Its one cell turns to 1 when the result is no longer wanted. A busy thread takes no messages. */
  readonly outdated: Int32Array;
}

export type Job<Other> = { readonly compose: ComposeJob } | { readonly other: Other };

/** A job's last message is its result, or that it was given up. */
export type Answer<Result> =
  | { readonly kind: "phase"; readonly phase: string }
  | { readonly kind: "errors"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "result"; readonly result: Result }
  | { readonly kind: "given-up" };
