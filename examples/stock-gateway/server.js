import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { artifactManager } from "graphweld";

// Without this, the gateway's constructor probes cloud metadata addresses and exports telemetry.
process.env.APOLLO_TELEMETRY_DISABLED = "1";

const artifact = process.argv[2] ?? "supergraph.json";
const server = new ApolloServer({
  gateway: new ApolloGateway({ supergraphSdl: artifactManager({ artifact }) }),
  plugins: [ApolloServerPluginLandingPageDisabled(), ApolloServerPluginUsageReportingDisabled()],
});

const { url } = await startStandaloneServer(server, {
  listen: { host: "127.0.0.1", port: Number(process.env.PORT ?? 4100) },
});
process.stdout.write(`Apollo Server is at ${url}\n`);
