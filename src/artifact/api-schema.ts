import {
  errorCauses,
  printSchema as printFederationSchema,
  ROUTER_SUPPORTED_SUPERGRAPH_FEATURES,
  Supergraph,
} from "@apollo/federation-internals";
import { type GraphQLSchema, printSchema } from "graphql";
import { fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, problem } from "../diagnostics/problem.js";

/** What clients see of a supergraph: no federation machinery, nothing `@inaccessible`, no `@defer` or `@stream`. */
export interface ApiSchema {
  readonly schema: GraphQLSchema;
  /** The schema as SDL, with a final newline. */
  print(): string;
}

/** Refuses a supergraph that links an unknown security feature, because that feature may hide parts of the schema. */
export function buildApiSchema(supergraphSdl: string): Outcome<ApiSchema> {
  try {
    const api = Supergraph.build(supergraphSdl, {
      supportedFeatures: ROUTER_SUPPORTED_SUPERGRAPH_FEATURES,
    }).apiSchema();
    const schema = api.toGraphQLJSSchema();
    const print = (): string => {
      try {
        return `${printSchema(schema)}\n`;
      } catch {
        // graphql-js cannot print an object or a list as the default value of a custom scalar.
        return `${printFederationSchema(api)}\n`;
      }
    };
    return succeed({ schema, print });
  } catch (error) {
    const causes = (error instanceof Error ? errorCauses(error) : undefined) ?? [error];
    return fail(
      causes.map((cause) =>
        problem("SUPERGRAPH_INVALID", `The supergraph is not valid: ${messageOf(cause)}`, {
          help: "Compose it again, and use the result unedited.",
        }),
      ),
    );
  }
}
