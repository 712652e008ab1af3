import type { Answer, OperationParams } from "../engine/engine.js";
import type { RequestContext } from "../request-context.js";
import type { Service } from "./graphql-route.js";
import type { Reply } from "./reply.js";

/** A feature's own way to turn one HTTP request into an operation. What comes between is the usual pipeline. */
export interface Entrance {
  readonly way: RequestContext["way"];
  /** Called once the request is admitted. */
  read(context: RequestContext, service: Service): Promise<OperationParams | Answer>;
  /** In place of the reply of GraphQL over HTTP. It gets refusals too. */
  reply?(answer: Answer, version: string | undefined): Reply;
}
