// Serves one subgraph at HOST and PORT, as a container of deploy/compose.yaml does.
import { subgraphs } from "./shop.js";
import { startSubgraph } from "./subgraph-server.js";

const name = process.argv[2];
if (!Object.hasOwn(subgraphs, name)) {
  console.error(`Name one subgraph: ${Object.keys(subgraphs).join(", ")}.`);
  process.exit(2);
}

const { HOST, PORT } = process.env;
const { url, stop } = await startSubgraph(name, subgraphs[name](), {
  host: HOST || undefined,
  port: Number(PORT || 0),
});
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, stop);
console.log(`${name} is at ${url}`);
