import { EventEmitter, on, once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { graphql, parse } from "graphql";
import { createClient as createSseClient } from "graphql-sse";
import { createClient } from "graphql-ws";
import { useServer } from "graphql-ws/use/ws";
import { expect, onTestFinished } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { artifactOf, fed2 } from "./graph.js";

const sdl = fed2(`scalar Big
  type Query { viewer: String  echo(value: Big): Big }
  type Mutation { touch: Boolean }
  type Subscription { tick: String }`);

/** The smallest graph with a subscription, for tests of the way to clients. `viewer` is the token that it was sent. */
export async function startTicker() {
  const ticks = new EventEmitter().setMaxListeners(0);
  const resolvers = {
    Query: { viewer: (_root, _args, { authorization }) => authorization },
    Mutation: { touch: () => true },
    Subscription: { tick: { subscribe: () => on(ticks, "tick"), resolve: ([tick]) => tick } },
  };
  const schema = buildSubgraphSchema({ typeDefs: parse(sdl), resolvers });
  const bodies: string[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request);
    bodies.push(body);
    const { query: source, variables: variableValues } = JSON.parse(body);
    const result = await graphql({ schema, source, variableValues, contextValue: request.headers });
    response.setHeader("content-type", "application/json").end(JSON.stringify(result));
  });
  const sockets = new WebSocketServer({ server });
  useServer({ schema }, sockets);
  await once(server.listen(0, "127.0.0.1"), "listening");
  function dropSockets() {
    for (const socket of sockets.clients) socket.terminate();
  }
  onTestFinished(() => {
    dropSockets();
    server.close().closeAllConnections();
  });
  const url = `http://127.0.0.1:${server.address().port}/graphql`;
  return {
    ...{ sdl, url, bodies, dropSockets },
    artifact: artifactOf({ ticker: sdl }, () => url),
    publish: (tick: string) => ticks.emit("tick", tick),
    waitForOpen: (count: number) => expect.poll(() => ticks.listenerCount("tick")).toBe(count),
  };
}

export const TICKS = "subscription { tick }";

/** What a client has been told: the data of each result, the code of each error, and "complete". */
function transcript() {
  const seen: unknown[] = [];
  const error = (errors) =>
    seen.push(...(errors.errors ?? [errors].flat()).map((each) => each.extensions?.code ?? each.code ?? each));
  const next = ({ data, errors }) => (errors ? error(errors) : seen.push(data));
  return { seen, sink: { next, error, complete: () => seen.push("complete") } };
}

function follow(client, request: object) {
  const { seen, sink } = transcript();
  onTestFinished(() => client.dispose());
  return { seen, stop: client.subscribe(request, sink) };
}

export const wsUrl = (url: string) => url.replace("http", "ws");

/** The real client of each transport, by name. */
export const clients = {
  ws: (url: string, query: string, connectionParams = {}) =>
    follow(createClient({ url: wsUrl(url), webSocketImpl: WebSocket, retryAttempts: 0, connectionParams }), { query }),
  sse: (url: string, query: string, headers = {}) =>
    follow(createSseClient({ url, headers, retryAttempts: 0 }), { query }),
  multipart(uri: string, query: string, headers = {}) {
    const { seen, sink } = transcript();
    const client = new ApolloClient({ link: new HttpLink({ uri, headers }), cache: new InMemoryCache() });
    const subscription = client
      .subscribe({ query: gql(query), fetchPolicy: "no-cache" })
      .subscribe({ ...sink, next: ({ data, error }) => (error ? sink.error(error) : sink.next({ data })) });
    onTestFinished(() => subscription.unsubscribe());
    return { seen, stop: () => subscription.unsubscribe() };
  },
};

/** A WebSocket with no client library on it. It rejects when the handshake is refused. */
export async function openSocket(url: string, options = {}, protocol = "graphql-transport-ws") {
  const socket = new WebSocket(wsUrl(url), protocol, options);
  const received: string[] = [];
  socket.on("message", (data) => received.push(`${data}`)).on("error", () => undefined);
  const closed = new Promise((resolve) => socket.on("close", resolve));
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const send = (message) => socket.send(typeof message === "string" ? message : JSON.stringify(message));
  return {
    ...{ socket, received, closed, send },
    init: (payload?: object) => send({ type: "connection_init", payload }),
    subscribe: (id: string, query: string, variables?: object) =>
      send({ type: "subscribe", id, payload: { query, variables } }),
    waitFor: (text: string) => expect.poll(() => received.join("\n")).toContain(text),
  };
}
