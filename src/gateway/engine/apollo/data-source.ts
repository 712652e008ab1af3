import type { GraphQLDataSource } from "@apollo/gateway";
import { GraphQLError } from "graphql";
import type { RequestContext } from "../../request-context.js";
import { readResponse } from "../../subgraphs/response.js";
import type { SubgraphClients } from "../versioned-engine.js";

/** One client operation, as its fetches see it. */
export class Execution {
  readonly context: RequestContext;
  readonly subgraphs: SubgraphClients;
  readonly isMutation: boolean;
  /** Whether anything was sent to a subgraph. */
  hasFetched = false;

  constructor(context: RequestContext, subgraphs: SubgraphClients, isMutation: boolean) {
    this.context = context;
    this.subgraphs = subgraphs;
    this.isMutation = isMutation;
  }
}

/** Sends `ApolloGateway`'s fetches through our client. The URL comes with the request, from the version it began on. */
export function dataSourceFor(name: string): GraphQLDataSource {
  return {
    async process({ request: { query = "", variables, operationName }, context: execution }) {
      const client = execution instanceof Execution ? execution.subgraphs.get(name) : undefined;
      if (!client) throw new Error(`There is no client for subgraph ${name}.`);
      const { context } = execution;
      execution.hasFetched = true;
      const reply = await client.send({
        body: JSON.stringify({ query, operationName, variables }),
        context,
        isMutation: execution.isMutation && query.startsWith("mutation"),
        cancellable: !execution.isMutation,
      });
      const response = reply.ok ? readResponse(reply, JSON.parse) : reply;
      if (response.ok) return { data: response.data, errors: response.errors };
      const { message, extensions } = client.report(response, context);
      throw new GraphQLError(message, { extensions });
    },
  };
}
