import { readdir, readFile } from "node:fs/promises";
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { buildSubgraphSchema } from "@apollo/subgraph";
import DataLoader from "dataloader";
import { parse } from "graphql";
import { listen } from "./listen.js";

/** Each request gets its own loaders, which gather its look-ups into one call for each of `batches`. */
function createLoaders(batches, onBatch, options) {
  const loaderFor = (loader, load) =>
    new DataLoader(async (keys) => {
      onBatch({ loader, keys });
      return load(keys);
    }, options);
  return Object.fromEntries(Object.entries(batches).map(([loader, load]) => [loader, loaderFor(loader, load)]));
}

async function readSchema(name) {
  const folder = new URL(`${name}/`, import.meta.url);
  const files = (await readdir(folder)).filter((file) => file.endsWith(".graphql"));
  return parse((await Promise.all(files.map((file) => readFile(new URL(file, folder), "utf8")))).join("\n"));
}

/** Serves the schema in the folder `name`, on loopback unless `host` says otherwise. */
export async function startSubgraph(name, { resolvers, batches }, { host = "127.0.0.1", port, onBatch = () => {} }) {
  const schema = buildSubgraphSchema({ typeDefs: await readSchema(name), resolvers });
  const server = new ApolloServer({
    schema,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // Apollo Server would otherwise load its landing page from a CDN, and report to Apollo when it finds a key.
    plugins: [
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
    ],
  });
  const contextOf = ({ headers }, { isSubscription }) => ({
    // A subscription keeps its context, and a cache would give its later events old data.
    loaders: createLoaders(batches, onBatch, { cache: !isSubscription }),
    // The gateway sets x-user-id from a verified token. Only the gateway may be able to reach a server that trusts it.
    userId: headers["x-user-id"],
  });
  return listen({ apollo: server, schema, contextOf }, { host, port });
}
