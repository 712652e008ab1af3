import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";

const [artifact, port, planner] = process.argv.slice(2);
const { supergraphSdl } = JSON.parse(readFileSync(artifact, "utf8"));
const native = planner === "native" ? await import("@graphql-hive/router-runtime") : undefined;

const runtime = createGatewayRuntime({
  supergraph: supergraphSdl,
  unifiedGraphHandler: native?.unifiedGraphHandler,
  logging: false,
  graphiql: false,
  landingPage: false,
  // Equal subgraph requests in flight share a response within one client request, and never between clients.
  transportEntries: { "*.http": { options: { deduplicateInflightRequestsPerContext: true } } },
});
createServer(runtime).listen(Number(port), "127.0.0.1");
