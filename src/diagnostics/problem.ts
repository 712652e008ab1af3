import type { Code } from "./codes/index.js";
import { type Diagnostic, type Failure, fail } from "./diagnostic.js";

type Details = Partial<Omit<Diagnostic, "code" | "message">>;

/** A diagnostic whose code is in the registry: an error, unless `details` says otherwise. */
export function problem(code: Code, message: string, details: Details = {}): Diagnostic {
  return { code, severity: "error", message, locations: [], ...details };
}

/** A failure with one error. */
export function refuse(code: Code, message: string, details: Details = {}): Failure {
  return fail([problem(code, message, details)]);
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCodeOf(thrown: unknown): string | undefined {
  return thrown instanceof Error && "code" in thrown && typeof thrown.code === "string" ? thrown.code : undefined;
}
