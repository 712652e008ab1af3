import type { Cancellation, RequestContext } from "../../request-context.js";
import type { SubgraphClient } from "../../subgraphs/client.js";
import type { SubgraphResult } from "../../subgraphs/request.js";
import { readResponse } from "../../subgraphs/response.js";
import type { SubgraphClients } from "../versioned-engine.js";
import type { Step } from "./plan.js";
import type { Send, Sent } from "./run/run-plan.js";

export function clientFor({ subgraph }: Step, clients: SubgraphClients): SubgraphClient {
  const client = clients.get(subgraph);
  if (!client) throw new Error(`There is no client for subgraph ${subgraph}.`);
  return client;
}

export function sentOf(reply: SubgraphResult, client: SubgraphClient, context: RequestContext): Sent {
  const response = reply.ok ? readResponse(reply) : reply;
  return response.ok ? response : { ok: false, fault: client.report(response, context) };
}

/** `cancellation` takes the place of the context's. */
export function senderFor(
  clients: SubgraphClients,
  context: RequestContext,
  cancellable: boolean,
  cancellation?: Cancellation,
): Send {
  return (step, body) => {
    const client = clientFor(step, clients);
    return client
      .send({ body, context, isMutation: step.kind === "mutation", cancellable, cancellation, step })
      .then((reply) => sentOf(reply, client, context));
  };
}
