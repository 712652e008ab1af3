import type { GraphQLDataSource } from "@apollo/gateway";
import { GraphQLDataSourceRequestKind } from "@apollo/gateway/dist/datasources/types.js";
import { GraphQLError } from "graphql";
import { messageOf, systemCodeOf } from "../../diagnostics/problem.js";
import type { Step } from "../engine/compiled/plan.js";
import type { Sent } from "../engine/compiled/run/run-plan.js";
import { isJsonObject, type JsonObject } from "../json.js";
import type { SubgraphFailure } from "../subgraphs/exchange.js";
import { readResponse, type SubgraphResponse } from "../subgraphs/response.js";
import type { Log } from "../telemetry/log.js";
import type { IncomingRequest } from "./options.js";
import type { Operation, Transport } from "./transport.js";

/** Goes by way of JSON, because the engine merges into what it gets, and a data source may keep or freeze that. */
function read(status: number, body: unknown): SubgraphResponse | SubgraphFailure {
  return readResponse({ ok: true, status, headers: {}, body: Buffer.from(JSON.stringify(body) ?? "") }, JSON.parse);
}

/** The client's variables are passed as they came, so that a data source still finds an upload among them. */
function requestOf({ fetches }: Step, body: string, { request }: IncomingRequest): IncomingRequest["request"] {
  const sent: { query: string; variables: JsonObject } = JSON.parse(body);
  for (const { name, clientName } of fetches.flatMap(({ variables }) => variables)) {
    if (Object.hasOwn(sent.variables, name)) sent.variables[name] = request.variables?.[clientName];
  }
  return sent;
}

function isTimeout(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return /time(d?)out/i.test(`${error.name} ${systemCodeOf(error)} ${"type" in error && error.type}`);
}

/** Sends a plan's requests through a user's data source, and keeps what a transport says from the client. */
export function dataSourceTransport(dataSource: GraphQLDataSource, log: Log): Transport {
  function masked({ subgraph }: Step, cause: string, code = "SUBREQUEST_HTTP_ERROR"): Sent {
    const outcome = code === "SUBREQUEST_TIMEOUT" ? "did not answer in time" : "did not give a GraphQL response";
    const message = `Subgraph ${subgraph} ${outcome}.`;
    log.warn({ code, cause }, message);
    return { ok: false, fault: { message, extensions: { code, serviceName: subgraph } } };
  }

  function sentFor(thrown: unknown, step: Step, operation: Operation): Sent {
    if (!(thrown instanceof GraphQLError)) {
      return masked(step, messageOf(thrown), isTimeout(thrown) ? "SUBREQUEST_TIMEOUT" : undefined);
    }
    // RemoteGraphQLDataSource throws a GraphQLError of its own for a bad status, with the URL and the body in it.
    const { response, ...own } = thrown.extensions;
    const isHttp = isJsonObject(response) && "url" in response && "status" in response;
    if (isHttp && thrown.message === `${response.status}: ${response.statusText}`) {
      const answer = read(Number(response.status), response.body);
      const code = typeof own.code === "string" ? own.code : undefined;
      if (!answer.ok) return masked(step, `HTTP ${response.status}`, code);
      return {
        ...answer,
        errors: answer.errors?.map((error) => ({
          ...error,
          extensions: { ...(code && { code }), ...error.extensions },
        })),
      };
    }
    const extensions = {
      code: "INTERNAL_SERVER_ERROR",
      ...(isHttp ? own : thrown.extensions),
      serviceName: step.subgraph,
    };
    const error = new GraphQLError(thrown.message, { originalError: thrown, extensions });
    return { ok: false, fault: operation.faultFor(error) };
  }

  return {
    async send(step, body, operation) {
      const { incoming } = operation;
      try {
        const { data, errors } = await dataSource.process({
          kind: GraphQLDataSourceRequestKind.INCOMING_OPERATION,
          request: requestOf(step, body, incoming),
          context: incoming.context,
          incomingRequestContext: incoming,
        });
        const response = read(200, { data, errors });
        return response.ok ? response : masked(step, "the data source gave neither data nor errors");
      } catch (thrown) {
        return sentFor(thrown, step, operation);
      }
    },
  };
}
