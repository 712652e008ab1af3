/** What `graphweld explain` and the reference page say about a code. */
export interface CodeInfo {
  readonly meaning: string;
  readonly fix: string;
  /** An error with this code means that the command could not run (exit status 2), not that its input failed (1). */
  readonly cannotRun?: true;
}

export type CodeTable = Readonly<Record<string, CodeInfo>>;
