import { GraphQLError, type GraphQLSchema, Kind, validate } from "graphql";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { checkDocument } from "../engine/document.js";
import type { OperationLimits } from "../engine/operation-limits.js";
import type { Route } from "./load.js";
import { locateIn } from "./operation-file.js";
import { errorsIn } from "./reply.js";

const MAX_FAULTS_SHOWN = 5;

function faultsOf({ operation, document, query }: Route, schema: GraphQLSchema, limits?: OperationLimits) {
  // graphql 16 finds a missing root type only when it executes.
  if (!schema.getRootType(operation.operation)) return [new GraphQLError(`The graph has no ${operation.operation}s.`)];
  const faults = validate(schema, document);
  if (faults.length > 0 || !limits) return faults;
  const checked = checkDocument(query, schema, limits);
  const refusals = "refusal" in checked ? errorsIn(JSON.parse(checked.refusal.body.toString())) : [];
  return refusals.map(({ message }) => new GraphQLError(String(message)));
}

/** Why a route could not run on a schema. Each message holds its place, because a log line has no code frame. */
export function breakagesOf(route: Route, schema: GraphQLSchema, limits: OperationLimits | undefined): Diagnostic[] {
  return faultsOf(route, schema, limits)
    .slice(0, MAX_FAULTS_SHOWN)
    .map(({ message, nodes }) => {
      const place = locateIn(route, nodes?.[0] ?? route.operation);
      return problem(
        "ROUTE_BROKEN",
        `The route ${route.name} would break, at ${place.file}:${place.line}: ${message}`,
        {
          locations: [place, ...route.declaredAt],
          help:
            nodes?.[0]?.kind === Kind.DIRECTIVE
              ? "A route runs its operation as it is written, and answers in one piece. Remove @defer, and any directive of a client library."
              : "Restore what the operation uses, or update the operation first.",
        },
      );
    });
}
