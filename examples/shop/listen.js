import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { HeaderMap } from "@apollo/server";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";

async function answer(apollo, request, response, context) {
  const { method, url } = request;
  const headers = new HeaderMap(Object.entries(request.headers));
  // Apollo Server explains a missing body to the client.
  const body = await json(request).catch(() => undefined);
  const httpGraphQLRequest = { method, headers, body, search: url.replace(/^[^?]*/, "") };
  const result = await apollo.executeHTTPGraphQLRequest({ httpGraphQLRequest, context });
  response.writeHead(result.status ?? 200, Object.fromEntries(result.headers)).end(result.body.string);
}

/** One port for Apollo Server and for subscriptions over graphql-ws, which its standalone server has no room for. */
export async function listen({ apollo, schema, contextOf }, { host, port }) {
  await apollo.start();
  const server = createServer((request, response) => {
    const context = async () => contextOf(request, { isSubscription: false });
    answer(apollo, request, response, context).catch(() => response.destroy());
  });
  await once(server.listen(port, host), "listening");
  const context = ({ extra }) => contextOf(extra.request, { isSubscription: true });
  const sockets = useServer({ schema, context }, new WebSocketServer({ server }));

  async function stop() {
    await sockets.dispose();
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
    await apollo.stop();
  }
  return { url: `http://${host.includes(":") ? `[${host}]` : host}:${server.address().port}/graphql`, stop };
}
