import { buildSchemaFromAST, type Schema, Supergraph } from "@apollo/federation-internals";
import { QueryPlanner } from "@apollo/query-planner";
import { buildASTSchema, type DocumentNode, type GraphQLSchema } from "graphql";
import { apiDocumentOf } from "../../../../artifact/api-document.js";
import type { EntityKeys } from "../../../supergraph/key-fields.js";
import { withDefer, withoutDefer } from "../../checks/defer.js";
import { type AccessRules, accessRulesOf } from "./access-rules.js";
import { type FederationIndex, indexFederation } from "./federation-index.js";
import { type RequiredCalls, withRequiredCallsAsFields } from "./required-calls.js";
import { withResolvableReturns } from "./resolvable-keys.js";

/** One version of the supergraph, built for planning. */
export interface PlanningGraph {
  /** What clients see, and their operations are validated against. */
  readonly api: GraphQLSchema;
  /** What the planner sees. */
  readonly schema: Schema;
  readonly planner: QueryPlanner;
  readonly index: FederationIndex;
  readonly calls: RequiredCalls;
  readonly rules: AccessRules | undefined;
  /** Only with a response cache. */
  readonly entityKeys?: ReadonlyMap<string, EntityKeys>;
}

/** Throws when the supergraph is invalid. The caller decides which features it may have. */
export function buildPlanningGraph(supergraph: DocumentNode): PlanningGraph {
  const { document, calls } = withRequiredCallsAsFields(withResolvableReturns(supergraph));
  const schema = buildSchemaFromAST(withoutDefer(document));
  // The subgraphs are not validated: the stand-ins leave some of their @external fields unused.
  const planner = new QueryPlanner(new Supergraph(schema, null, false), {
    reuseQueryFragments: false,
    incrementalDelivery: { enableDefer: true },
  });
  const api = buildASTSchema(withDefer(apiDocumentOf(supergraph)), { assumeValid: true });
  if (!api.getQueryType()) throw new Error("It has no Query type that clients can see.");
  return { api, schema, planner, index: indexFederation(document), calls, rules: accessRulesOf(supergraph) };
}
