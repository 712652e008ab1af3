import type { ChangeCode } from "../../diagnostics/codes/changes.js";
import type { Location } from "../../diagnostics/diagnostic.js";

export type Criticality = "breaking" | "dangerous" | "safe";

/** One difference between two graphs. */
export interface Change {
  readonly code: ChangeCode;
  readonly criticality: Criticality;
  /** `Type`, `Type.field`, `Type.field(argument:)`, `@directive`, `@directive(argument:)`, or a subgraph's name. */
  readonly coordinate: string;
  readonly message: string;
  /** The causes. Places in the new graph come first; one in the old graph shows what was removed. */
  readonly locations: readonly Location[];
  /**
   * What was there and what is now, where the code and the coordinate leave that open: a type, a default value, a
   * union's member, the interface that the coordinate implements, a directive's location, a key.
   */
  readonly from?: string;
  readonly to?: string;
  /** The contract that it was found in. Undefined for a change to the whole graph. */
  readonly contract?: string;
  /** The contracts that a change to the whole graph also reaches. */
  readonly contracts?: readonly string[];
}

/** A client operation, by its name and the place where it starts. */
export interface OperationRef {
  /** Undefined when it is anonymous. */
  readonly name: string | undefined;
  readonly location: Location;
}

export interface JudgedChange extends Change {
  /** `passing` needs no approval. `unused` is breaking, and was let through because no known operation uses it. */
  readonly status: "failing" | "approved" | "unused" | "passing";
  /** Of the approval. */
  readonly reason?: string;
  /** The known operations that it affects. Undefined when none were given. */
  readonly operations?: readonly OperationRef[];
}

const weakenings: ReadonlySet<ChangeCode> = new Set([
  "AUTHENTICATED_REMOVED",
  "SCOPES_LOOSENED",
  "POLICY_LOOSENED",
  "INACCESSIBLE_REMOVED",
]);

export function weakensProtection({ code }: Change): boolean {
  return weakenings.has(code);
}

export function needsApproval(change: Change): boolean {
  return change.criticality === "breaking" || weakensProtection(change);
}
