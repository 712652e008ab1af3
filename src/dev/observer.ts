import type { Artifact } from "../artifact/artifact.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { StepDescription } from "../gateway/engine/compiled/describe-plan.js";

export type SubgraphState = "live" | "mocked" | "down";

export interface SubgraphStatus {
  readonly name: string;
  /** Without the parts that may hold a secret. Empty when it has none. */
  readonly url: string;
  readonly state: SubgraphState;
}

export interface TracedRequest {
  /** From the start of the operation. */
  readonly startMs: number;
  readonly durationMs: number;
  readonly outcome: "answered" | "mocked" | "failed";
  readonly query: string;
  /** JSON, which is cut short when it is long. */
  readonly variables: string;
}

export interface TracedStep extends StepDescription {
  /** Undefined when nothing needed to be sent. */
  readonly request: TracedRequest | undefined;
}

export interface OperationTrace {
  readonly name: string | undefined;
  readonly query: string;
  readonly durationMs: number;
  readonly steps: readonly TracedStep[];
}

/** Whatever shows the state of `dev` as it changes. */
export interface DevObserver {
  /** A version went live. */
  graph(artifact: Artifact): void;
  /** The errors of the last save. An empty list clears them. */
  conflicts(diagnostics: readonly Diagnostic[]): void;
  subgraphs(statuses: readonly SubgraphStatus[]): void;
  /** Any client's last operation that reached a subgraph. */
  operation(trace: OperationTrace): void;
}
