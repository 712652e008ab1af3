import type { GraphQLDataSource } from "@apollo/gateway";
import { GraphQLError } from "graphql";
import { isJsonObject } from "../../json.js";
import { cleanError } from "../response.js";
import type { Lost } from "./round.js";
import type { Translator } from "./translator.js";

type Process = GraphQLDataSource["process"];

/** For a stock `ApolloGateway`: answers one of its requests through the data source of a plain service. */
export async function processTranslated(
  translator: Translator,
  serviceName: string,
  dataSource: GraphQLDataSource,
  options: Parameters<Process>[0],
): Promise<Awaited<ReturnType<Process>>> {
  const { query = "", operationName, variables } = options.request;
  const answer = await translator.answer<Lost & { readonly thrown: unknown }>(
    { query, operationName, variables },
    async (request) => {
      try {
        const { data, errors } = await dataSource.process({ ...options, request: { ...options.request, ...request } });
        if (!isJsonObject(data) && !errors?.length)
          throw new Error(`Subgraph ${serviceName} gave neither data nor errors.`);
        const cleaned = errors?.map(({ message, path, extensions }) => cleanError({ message, path, extensions }));
        return { ok: true as const, data: isJsonObject(data) ? data : undefined, errors: cleaned };
      } catch (thrown) {
        const code = (thrown instanceof GraphQLError && thrown.extensions.code) || "SUBREQUEST_HTTP_ERROR";
        const message = `Subgraph ${serviceName} did not give a GraphQL response.`;
        return { ok: false as const, thrown, describe: () => ({ message, extensions: { code, serviceName } }) };
      }
    },
  );
  if (!answer.ok) throw answer.thrown;
  return { data: answer.data, errors: answer.errors };
}
