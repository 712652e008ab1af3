import { once } from "node:events";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { createClient as createSseClient } from "graphql-sse";
import { createClient } from "graphql-ws";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";

const wsUrl = (url: string) => url.replace("http", "ws");

/** Subscribes with graphql-ws until the test ends. `ended` gives "complete", or the errors that ended it. */
export function subscribeTo(url: string, query: string, headers = {}) {
  const texts: string[] = [];
  class Socket extends WebSocket {
    constructor(address, protocol) {
      super(address, protocol, { headers });
      this.on("message", (data) => texts.push(data.toString()));
    }
  }
  const client = createClient({ url: wsUrl(url), webSocketImpl: Socket, retryAttempts: 0 });
  const events = [];
  let resolve: (ending: unknown) => void;
  const ended = new Promise((given) => {
    resolve = given;
  });
  const sink = { next: (event) => events.push(event), error: resolve, complete: () => resolve("complete") };
  const stop = client.subscribe({ query }, sink);
  onTestFinished(stop);
  return {
    ended,
    stop,
    /** Every message as it came. */
    texts,
    /** Waits for at least so many events, and takes all that have come. */
    async take(count: number) {
      await expect.poll(() => events.length, { interval: 10 }).toBeGreaterThanOrEqual(count);
      return events.splice(0);
    },
  };
}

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
