import { readFileSync } from "node:fs";
import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import * as disabled from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";

process.env.APOLLO_TELEMETRY_DISABLED = "1";
const [artifact, port] = process.argv.slice(2);
const { supergraphSdl } = JSON.parse(readFileSync(artifact, "utf8"));

const server = new ApolloServer({
  gateway: new ApolloGateway({ supergraphSdl }),
  plugins: [
    disabled.ApolloServerPluginUsageReportingDisabled(),
    disabled.ApolloServerPluginSchemaReportingDisabled(),
    disabled.ApolloServerPluginInlineTraceDisabled(),
    disabled.ApolloServerPluginLandingPageDisabled(),
  ],
});
await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: Number(port) } });
