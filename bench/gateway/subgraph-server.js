// The process that serves the four subgraphs. It shares a core with wrk and must outrun the fastest gateway several
// times over, so it writes stored responses straight to the socket instead of going through node:http.
import { once } from "node:events";
import { createServer } from "node:net";
import { graphql } from "graphql";
import { schemas } from "./graph/schemas.js";

let requests = 0;

async function execute(schema, body) {
  const { query, variables, operationName } = JSON.parse(Buffer.from(body, "latin1").toString());
  const json = JSON.stringify(await graphql({ schema, source: query, variableValues: variables, operationName }));
  const headers = `content-type: application/json\r\ncontent-length: ${Buffer.byteLength(json)}\r\nconnection: keep-alive`;
  return Buffer.from(`HTTP/1.1 200 OK\r\n${headers}\r\n\r\n${json}`);
}

/** Calls back with each request's body, as one character per byte. */
function readBodies(socket, onBody) {
  let pending = "";
  socket.on("data", (chunk) => {
    pending += chunk.latin1Slice();
    for (let headEnd = pending.indexOf("\r\n\r\n"); headEnd >= 0; headEnd = pending.indexOf("\r\n\r\n")) {
      const length = /\r\ncontent-length: *(\d+)/i.exec(pending.slice(0, headEnd))?.[1];
      if (!length) return socket.end("HTTP/1.1 411 Length Required\r\nconnection: close\r\n\r\n");
      const end = headEnd + 4 + Number(length);
      if (pending.length < end) return;
      onBody(pending.slice(headEnd + 4, end));
      pending = pending.slice(end);
    }
  });
}

async function serve({ name, schema }) {
  const stored = new Map();
  const server = createServer({ noDelay: true }, (socket) => {
    // A gateway resets its connections when its clients leave at the end of a run.
    socket.on("error", () => socket.destroy());
    // No gateway pipelines, so a stored response cannot overtake one that is being executed.
    readBodies(socket, async (body) => {
      requests += 1;
      const response = stored.get(body);
      if (response) return socket.write(response);
      stored.set(body, await execute(schema, body));
      socket.write(stored.get(body));
    });
  });
  await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
  return [name, `http://127.0.0.1:${server.address().port}/graphql`];
}

process.send(Object.fromEntries(await Promise.all(schemas.map(serve))));
process.on("message", () => process.send(requests)).on("disconnect", () => process.exit());
