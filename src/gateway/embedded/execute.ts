import { randomUUID } from "node:crypto";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { engineDefaults } from "../config/defaults.js";
import type { OverrideLabels } from "../engine/compiled/override-labels.js";
import { planFor } from "../engine/compiled/plan-for.js";
import { runPlan } from "../engine/compiled/run/run-plan.js";
import { requestError } from "../engine/request-error.js";
import { type JsonObject, nestsDeeperThan } from "../json.js";
import { createContext, type RequestContext, requestIdFrom } from "../request-context.js";
import type { Executor, IncomingRequest } from "./options.js";
import { NO_SUBSCRIPTIONS } from "./supergraph.js";
import type { Operation } from "./transport.js";
import type { OpenVersion } from "./version.js";

/** The key in `extensions` that leads back to an error of the user's own code. No subgraph can guess it. */
const THROWN = randomUUID();

function contextOf({ request: { http } }: IncomingRequest): RequestContext {
  return createContext({
    headers: { authorization: http?.headers.get("authorization") ?? undefined },
    requestId: requestIdFrom(http?.headers.get("x-request-id")),
  });
}

function errorOf(
  { message, path, locations, extensions }: GraphQLFormattedError,
  thrown: readonly GraphQLError[],
): GraphQLError {
  const own = thrown[Number(extensions?.[THROWN])];
  const error = new GraphQLError(message, {
    path,
    originalError: own?.originalError,
    extensions: own?.extensions ?? extensions,
  });
  // Outside production Apollo Server shows clients each error's stack, and this one would be the gateway's own.
  return Object.assign(error, { locations, stack: own?.stack });
}

async function responseTo(
  operation: Operation,
  { graph, transports }: OpenVersion,
  labels: OverrideLabels,
): Promise<string | Buffer> {
  const { source: query, request } = operation.incoming;
  const { maxNesting } = engineDefaults.limits;
  if (nestsDeeperThan(request.variables, maxNesting)) {
    return requestError("MAX_RECURSION_LIMIT", `The variables nest over ${maxNesting} deep.`).body;
  }
  // Through `executeOperation` they may hold what JSON cannot, such as undefined.
  const variables: JsonObject = JSON.parse(JSON.stringify(request.variables ?? {}));
  const operationName = request.operationName ?? undefined;
  // Apollo Server has already refused a mutation that came by GET.
  const plan = await planFor(
    graph,
    { query, operationName, variables, extensions: undefined, allowsMutation: true },
    labels,
  );
  if ("body" in plan) return plan.body;
  if (plan.kind === "subscription") return requestError("OPERATION_NOT_SUPPORTED", NO_SUBSCRIPTIONS).body;
  return runPlan(plan, variables, (step, body) => {
    const transport = transports.get(step.subgraph);
    if (!transport) throw new Error(`There is no client for subgraph ${step.subgraph}.`);
    return transport.send(step, body, operation);
  });
}

/** Runs one request, and gives the result as the objects that Apollo Server and its plugins expect. */
export async function execute(
  incoming: IncomingRequest,
  version: OpenVersion,
  labels: OverrideLabels,
): ReturnType<Executor> {
  const thrown: GraphQLError[] = [];
  const operation: Operation = {
    incoming,
    context: contextOf(incoming),
    faultFor: (error) => ({ message: error.message, extensions: { [THROWN]: thrown.push(error) - 1 } }),
  };
  const { errors, ...result }: { data?: JsonObject | null; errors?: GraphQLFormattedError[] } = JSON.parse(
    String(await responseTo(operation, version, labels)),
  );
  return errors ? { errors: errors.map((error) => errorOf(error, thrown)), ...result } : result;
}
