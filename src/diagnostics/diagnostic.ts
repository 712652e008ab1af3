export type Severity = "error" | "warning" | "info";

/** What holds a file that is not in the work tree: a commit, by its id, or an artifact, by its version. */
export interface Revision {
  readonly kind: "commit" | "artifact";
  readonly id: string;
}

/** A place in one of the user's files. Lines and columns count from 1. */
export interface Location {
  readonly subgraph?: string;
  /** Relative to the working directory, with forward slashes; the address, for a schema that was fetched. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Absent for a file as it is now. */
  readonly revision?: Revision;
  /** The part that this place has in the problem. */
  readonly label?: string;
  /** The line's text and the span to underline, for a code frame. JSON output leaves it out. */
  readonly excerpt?: { readonly text: string; readonly start: number; readonly length: number };
}

/** Something wrong with, or worth knowing about, the user's input. */
export interface Diagnostic {
  /** `graphweld explain CODE` describes it. */
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** The schema element concerned, such as `Product.price`. */
  readonly coordinate?: string;
  readonly locations: readonly Location[];
  /** An operation that shows the problem. */
  readonly query?: string;
  /** What to do about it. */
  readonly help?: string;
}

export interface Success<Value> {
  readonly ok: true;
  readonly value: Value;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Failure {
  readonly ok: false;
  readonly diagnostics: readonly Diagnostic[];
}

/** A value with any warnings, or the reasons why there is none. */
export type Outcome<Value> = Success<Value> | Failure;

export function succeed<Value>(value: Value, diagnostics: readonly Diagnostic[] = []): Success<Value> {
  return { ok: true, value, diagnostics };
}

export function fail(diagnostics: readonly Diagnostic[]): Failure {
  return { ok: false, diagnostics };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** Puts the diagnostics of an earlier step in front of an outcome's own. */
export function after<Value>(earlier: readonly Diagnostic[], outcome: Outcome<Value>): Outcome<Value> {
  return { ...outcome, diagnostics: [...earlier, ...outcome.diagnostics] };
}

/** Every value, or every outcome's diagnostics when any of them failed. */
export function allOf<Value>(outcomes: readonly Outcome<Value>[]): Outcome<Value[]> {
  const diagnostics = outcomes.flatMap((outcome) => outcome.diagnostics);
  const values = outcomes.flatMap((outcome) => (outcome.ok ? [outcome.value] : []));
  return values.length === outcomes.length ? succeed(values, diagnostics) : fail(diagnostics);
}
