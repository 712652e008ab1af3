import type { JsonObject } from "../../json.js";
import type { RequestContext } from "../../request-context.js";
import type { Answer, OperationRequest } from "../engine.js";
import type { Plan } from "./plan.js";
import type { Send } from "./run/run-plan.js";

/** An operation that has passed every guard, and has not yet reached a subgraph. */
export interface PlannedRun {
  readonly version: string;
  readonly plan: Plan;
  readonly request: OperationRequest;
  readonly context: RequestContext;
  readonly send: Send;
  /** Is shown what subgraphs gave, merged and by key, once every fetch has ended. */
  readonly onData?: (data: JsonObject) => void;
}

/** Stands around the running of a query or mutation whose answer is whole, and may answer in its place. */
export type Around = (run: PlannedRun, next: (run: PlannedRun) => Promise<Answer>) => Promise<Answer>;
