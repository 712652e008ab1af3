import type { GraphQLError } from "graphql";
import type { Step } from "../engine/compiled/plan.js";
import type { Fault } from "../engine/compiled/run/faults.js";
import type { Sent } from "../engine/compiled/run/run-plan.js";
import type { RequestContext } from "../request-context.js";
import type { IncomingRequest } from "./options.js";

/** One client operation, as its subgraph requests see it. */
export interface Operation {
  readonly incoming: IncomingRequest;
  readonly context: RequestContext;
  /** The fault that stands for an error of the user's own code, until the response is made. */
  faultFor(error: GraphQLError): Fault;
}

/** The way to one subgraph. */
export interface Transport {
  /** Never rejects. */
  send(step: Step, body: string, operation: Operation): Promise<Sent>;
  close?(): void;
}
