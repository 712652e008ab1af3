import { EventEmitter, on, once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { graphql, parse } from "graphql";
import { createHandler } from "graphql-sse/lib/use/http";
import { useServer } from "graphql-ws/use/ws";
import { expect, onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { artifactOf, fed2 } from "./graph.js";

export interface Subscribed {
  protocol: "websocket" | "sse";
  path: string;
  headers: IncomingHttpHeaders;
  /** The payload of `connection_init`. */
  params?: Record<string, unknown>;
  args: Record<string, unknown>;
}

/**
 * Serves a subgraph over HTTP, graphql-ws and graphql-sse until the test ends. Every field of `Subscription` gives what
 * is published under its name. Other resolvers get the request's headers as their context.
 * `options` go to graphql-ws.
 */
export async function startSubscriptionSubgraph(sdl: string, resolvers = {}, options = {}) {
  const schema = buildSubgraphSchema({ typeDefs: parse(sdl), resolvers });
  const topics = new EventEmitter().setMaxListeners(0);
  const subscribed: Subscribed[] = [];
  const bodies: string[] = [];
  const fields = Object.values(schema.getSubscriptionType()?.getFields() ?? {});
  for (const field of fields) {
    field.resolve = ([value]) => value;
    field.subscribe = (_root, args, arrival) => {
      subscribed.push({ ...arrival, args });
      return on(topics, field.name, { close: ["complete"] });
    };
  }

  const arrivalOf = (protocol, { url, headers }) => ({ protocol, path: url, headers });
  const stream = createHandler({ schema, context: ({ raw }) => arrivalOf("sse", raw) });
  const server = createServer(async (request, response) => {
    if (request.headers.accept === "text/event-stream")
      return stream(request, response).catch(() => response.destroy());
    const body = await text(request);
    bodies.push(body);
    const { query: source, variables: variableValues } = JSON.parse(body);
    const result = await graphql({ schema, source, variableValues, contextValue: request.headers });
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify(result));
  });
  const sockets = new WebSocketServer({ server });
  const context = ({ extra, connectionParams }) => ({
    ...arrivalOf("websocket", extra.request),
    params: connectionParams,
  });
  useServer({ schema, context, ...options }, sockets);

  function disconnect() {
    for (const socket of sockets.clients) socket.terminate();
    server.closeAllConnections();
  }
  await once(server.listen(0, "127.0.0.1"), "listening");
  function stop() {
    server.close();
    disconnect();
  }
  onTestFinished(stop);
  const openCount = () => fields.reduce((sum, { name }) => sum + topics.listenerCount(name), 0);

  return {
    sdl,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    /** Every subscription so far. */
    subscribed,
    /** Of every query and mutation so far. */
    bodies,
    /** The open WebSockets, for a test that sends raw messages. */
    sockets: sockets.clients,
    publish: (field: string, value: unknown) => void topics.emit(field, value),
    /** Completes every open subscription. */
    complete: () => void topics.emit("complete"),
    /** Cuts every connection, and goes on listening. */
    disconnect,
    stop,
    openCount,
    waitForOpen: (count: number) => expect.poll(openCount, { interval: 10 }).toBe(count),
  };
}

const tickerSdl = fed2(`scalar Big
  type Query { viewer: String  echo(value: Big): Big }
  type Mutation { touch: Boolean }
  type Subscription { tick: String }`);

export const TICKS = "subscription { tick }";

/** The smallest graph with a subscription. `viewer` is the token that it was sent. */
export async function startTicker() {
  const ticker = await startSubscriptionSubgraph(tickerSdl, {
    Query: { viewer: (_root, _args, { authorization }) => authorization },
    Mutation: { touch: () => true },
  });
  return { ...ticker, artifact: artifactOf({ ticker: tickerSdl }, () => ticker.url) };
}
