import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { OperationTrace, SubgraphStatus } from "../observer.js";

/** What one subgraph has of an entity. */
export interface EntityPart {
  readonly subgraph: string;
  readonly keys: readonly string[];
  /** False when the subgraph only refers to the entity, and cannot be asked for it. */
  readonly resolvable: boolean;
  readonly fields: readonly string[];
}

export interface Entity {
  readonly name: string;
  readonly parts: readonly EntityPart[];
}

export interface GraphMap {
  readonly version: string;
  readonly subgraphs: readonly string[];
  /** Those that join the most subgraphs come first. */
  readonly entities: readonly Entity[];
}

/** All that the page shows. Each event of its stream is JSON that replaces some of these keys. */
export interface PageState {
  readonly graph: GraphMap | null;
  readonly conflicts: readonly Diagnostic[];
  readonly subgraphs: readonly SubgraphStatus[];
  readonly operation: OperationTrace | null;
}
