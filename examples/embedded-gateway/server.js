import { RemoteGraphQLDataSource } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { artifactManager, Gateway } from "graphweld";

class WithLanguage extends RemoteGraphQLDataSource {
  willSendRequest({ request, context }) {
    if (context.language) request.http.headers.set("accept-language", context.language);
  }
}

const gateway = new Gateway({
  supergraphSdl: artifactManager({ artifact: process.argv[2] ?? "supergraph.json" }),
  buildService: ({ url }) => new WithLanguage({ url }),
});
const plugins = [ApolloServerPluginLandingPageDisabled(), ApolloServerPluginUsageReportingDisabled()];

const { url } = await startStandaloneServer(new ApolloServer({ gateway, plugins }), {
  listen: { host: "127.0.0.1", port: Number(process.env.PORT ?? 4100) },
  context: async ({ req }) => ({ language: req.headers["accept-language"] }),
});
process.stdout.write(`Graphweld is inside Apollo Server at ${url}\n`);
