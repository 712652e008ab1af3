// Two subgraphs in this process: one sends numbered ticks, and the other completes each.
import { EventEmitter, on, once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { execute, parse } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";

const link = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key"])';
const sdls = {
  clock: `${link} type Query { now: Int } type Subscription { tick: Tick! } type Tick @key(fields: "n") { n: Int! }`,
  labels: `${link} type Tick @key(fields: "n") { n: Int! label: String! }`,
};

async function serve(sdl, resolvers) {
  const schema = buildSubgraphSchema({ typeDefs: parse(sdl), resolvers });
  const server = createServer(async (request, response) => {
    const { query, variables: variableValues } = await json(request);
    const result = await execute({ schema, document: parse(query), variableValues });
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(result));
  });
  useServer({ schema }, new WebSocketServer({ server }));
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 8192 }), "listening");
  return { server, entry: { routing_url: `http://127.0.0.1:${server.address().port}/graphql`, schema: { sdl } } };
}

/** `graph` is a folder with their subgraphs.yaml. `subscribed` counts every subscription so far. */
export async function startTicker(folder) {
  const ticks = new EventEmitter().setMaxListeners(0);
  let subscribed = 0;
  const subscribe = () => {
    subscribed += 1;
    return on(ticks, "tick");
  };
  const clock = await serve(sdls.clock, { Subscription: { tick: { subscribe, resolve: ([n]) => ({ n }) } } });
  const labels = await serve(sdls.labels, { Tick: { label: ({ n }) => `Tick ${n}` } });
  const graph = mkdtempSync(join(folder, "ticker-"));
  const subgraphs = { clock: clock.entry, labels: labels.entry };
  writeFileSync(join(graph, "subgraphs.yaml"), JSON.stringify({ subgraphs }));
  return {
    graph,
    subscribed: () => subscribed,
    publish: (n) => ticks.emit("tick", n),
    stop() {
      for (const { server } of [clock, labels]) server.close().closeAllConnections();
    },
  };
}
