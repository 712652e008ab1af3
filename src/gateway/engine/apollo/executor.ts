import { createHash } from "node:crypto";
import type { ApolloGateway } from "@apollo/gateway";
import {
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  getOperationAST,
  type OperationDefinitionNode,
} from "graphql";
import { LRUCache } from "lru-cache";
import { messageOf } from "../../../diagnostics/problem.js";
import { rounded } from "../../exact-json.js";
import type { RequestContext } from "../../request-context.js";
import type { Log } from "../../telemetry/log.js";
import { type CheckedDocument, checkDocument, refuseVariables } from "../document.js";
import type { Answer, EngineHooks, OperationRequest } from "../engine.js";
import type { FactsReader, OperationFacts } from "../facts.js";
import type { OperationLimits } from "../operation-limits.js";
import { formatError, mutationNotAllowed, requestError, unresolvedOperation } from "../request-error.js";
import type { Executor } from "../versioned-engine.js";
import { Execution } from "./data-source.js";

type GatewayRequest = Parameters<ApolloGateway["executor"]>[0];
/** All that the executor reads of the request context that Apollo Server would give it. */
type UsedRequest = Pick<GatewayRequest, "request" | "document" | "queryHash" | "context" | "metrics" | "logger">;

interface LoadedGateway {
  readonly schema: GraphQLSchema;
  readonly logger: GatewayRequest["logger"];
  readonly log: Log;
  readonly limits: OperationLimits;
  readonly hooks: EngineHooks;
  readonly factsOf: FactsReader;
  execute(request: UsedRequest): Promise<ExecutionResult>;
}

const DOCUMENT_CACHE_BYTES = 50 * 1024 * 1024;
/** Roughly what a character of a query takes once parsed, with its tokens and locations. */
const BYTES_PER_CHARACTER = 100;

function refusalOf({ operation }: OperationDefinitionNode, request: OperationRequest, schema: GraphQLSchema) {
  if (operation === "mutation" && !request.allowsMutation) return mutationNotAllowed;
  if (!schema.getRootType(operation))
    return requestError("OPERATION_NOT_SUPPORTED", `The schema has no ${operation}s.`);
  if (operation !== "subscription") return undefined;
  return requestError("OPERATION_NOT_SUPPORTED", "The apollo engine does not run subscriptions.");
}

/** The gateway gives up on data of the wrong shape, with a message that quotes what the subgraph sent. */
function misshapenAnswer(errors: readonly Error[], { requestId }: RequestContext, log: Log): Answer {
  const code = "DOWNSTREAM_SERVICE_ERROR";
  const message = "A subgraph answered with data that does not fit the schema.";
  log.warn({ code, cause: errors.map(messageOf).join("; ").slice(0, 500), requestId }, message);
  return { kind: "executed", body: JSON.stringify({ data: null, errors: [{ message, extensions: { code } }] }) };
}

function onlyIntrospects({ rootFields }: OperationFacts): boolean {
  return rootFields.every((coordinate) => coordinate.includes(".__"));
}

function answerOf({ data, errors = [], extensions }: ExecutionResult, execution: Execution, log: Log): Answer {
  if (data === undefined) {
    return execution.hasFetched
      ? misshapenAnswer(errors, execution.context, log)
      : requestError("BAD_USER_INPUT", errors);
  }
  // The gateway files non-null violations and invalid values here, where the specification has them in `errors`.
  const completion: Error[] = Array.isArray(extensions?.valueCompletion) ? extensions.valueCompletion : [];
  const all = [...errors, ...completion].map((error) => formatError(error, "DOWNSTREAM_SERVICE_ERROR"));
  return { kind: "executed", body: JSON.stringify({ data, errors: all.length > 0 ? all : undefined }) };
}

/** Does for one loaded gateway what Apollo Server would: parse, validate, choose the operation, format. */
export function createExecutor(gateway: LoadedGateway): Executor {
  const { schema, logger, log, limits, hooks, factsOf } = gateway;
  const knownFacts = new WeakMap<OperationDefinitionNode, OperationFacts>();
  const documents = new LRUCache<string, CheckedDocument & { readonly queryHash: string }>({
    maxSize: DOCUMENT_CACHE_BYTES,
    sizeCalculation: (entry, text) =>
      500 + ("refusal" in entry ? text.length * 2 + entry.refusal.body.length : text.length * BYTES_PER_CHARACTER),
    memoMethod: (text) => ({
      ...checkDocument(text, schema, limits),
      queryHash: createHash("sha256").update(text).digest("hex"),
    }),
  });

  return async (request, context, subgraphs) => {
    const checked = documents.memo(request.query);
    if ("refusal" in checked) return checked.refusal;
    const { document, queryHash } = checked;
    const { operationName } = request;
    const variables = rounded(request.variables);
    const operation = getOperationAST(document, operationName);
    if (!operation) return requestError("OPERATION_RESOLUTION_FAILURE", unresolvedOperation(operationName));
    const refusal =
      refusalOf(operation, request, schema) ?? refuseVariables(operation, variables ?? {}, schema, limits);
    if (refusal) return refusal;
    const facts = knownFacts.get(operation) ?? factsOf(operation, document);
    knownFacts.set(operation, facts);
    context.operation = facts;
    const barred = await hooks.guard(facts, request.variables ?? {}, context);
    if (barred) return barred;

    const execution = new Execution(context, subgraphs, operation.operation === "mutation");
    // The planner has its own copy of the introspection types, which lacks newer fields such as `isOneOf`.
    if (onlyIntrospects(facts)) {
      const result = await execute({ schema, document, operationName, variableValues: variables });
      return answerOf(result, execution, log);
    }

    const used = {
      request: { operationName, variables },
      document,
      queryHash,
      context: execution,
      metrics: {},
      logger,
    };
    try {
      return answerOf(await gateway.execute(used), execution, log);
    } catch (error) {
      if (execution.hasFetched) throw error;
      return requestError("QUERY_PLANNING_FAILED", `The operation cannot be planned: ${messageOf(error)}`);
    }
  };
}
