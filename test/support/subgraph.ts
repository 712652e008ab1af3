import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { buildSubgraphSchema } from "@apollo/subgraph";
import { graphql, parse } from "graphql";
import { onTestFinished } from "vitest";

export interface Received {
  query: string;
  variables?: Record<string, unknown>;
  operationName?: string;
  headers: IncomingHttpHeaders;
  /** By `performance.now()`. */
  at: number;
}

export type Responder = (response: ServerResponse, request: Received) => unknown;

/** A responder with one fixed answer. Anything but text is sent as JSON. */
export function answering(status: number, body: unknown, headers = {}): Responder {
  const content = typeof body === "string" ? body : JSON.stringify(body);
  return (response) => response.writeHead(status, { "content-type": "application/json", ...headers }).end(content);
}

/** Serves a subgraph on a free loopback port until the test ends. Resolvers get the request as their context. */
export async function startSubgraph(sdl: string, resolvers = {}) {
  const schema = buildSubgraphSchema({ typeDefs: parse(sdl), resolvers });
  const execute: Responder = async (response, request) => {
    const { query: source, variables: variableValues, operationName } = request;
    const result = await graphql({ schema, source, variableValues, operationName, contextValue: request });
    answering(200, result)(response, request);
  };
  let respond = execute;
  const received: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const body = await text(incoming).catch(() => undefined);
    if (body === undefined) return;
    const request = { ...JSON.parse(body), headers: incoming.headers, at: performance.now() };
    received.push(request);
    await respond(response, request);
  });

  const listen = (port: number) => once(server.listen(port, "127.0.0.1"), "listening");
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  await listen(0);
  onTestFinished(async () => void (await stop()));
  const { port } = server.address() as AddressInfo;

  return {
    sdl,
    url: `http://127.0.0.1:${port}/graphql`,
    received,
    /** Refuses connections until `start`. */
    stop,
    start: () => listen(port),
    /** Answers with raw HTTP in place of the schema. Without a responder, the schema answers again. */
    respondWith(responder = execute) {
      respond = responder;
    },
    /** Keeps requests waiting until the returned function is called. */
    hold() {
      const waiting: (() => unknown)[] = [];
      respond = (response, request) => waiting.push(() => execute(response, request));
      return () => {
        respond = execute;
        for (const resume of waiting) resume();
      };
    },
  };
}
