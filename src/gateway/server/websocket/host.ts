import type { RequestContext } from "../../request-context.js";
import type { Service } from "../graphql-route.js";
import type { Reply } from "../reply.js";
import type { OpenStreams } from "../streams/open-streams.js";

/** What WebSockets need of the server that they came in by. */
export interface Host {
  readonly streams: OpenStreams;
  /** What serves now, once any hold is over. */
  service(): Promise<Service>;
  /** Makes a drain wait, until the function that it returns is first called. */
  beginWork(): () => void;
  /** Logs a bug, and gives the reply for it. */
  readonly onCrash: (error: unknown, context: RequestContext) => Reply;
}
