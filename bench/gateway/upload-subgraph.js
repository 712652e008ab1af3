// A subgraph that answers an upload with the SHA-256 of its file, and keeps none of it.
import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { Busboy } from "@fastify/busboy";

const server = createServer((request, response) => {
  if (request.headers["content-type"] === "application/json") return response.end('{"data":{"__typename":"Query"}}');
  const hash = createHash("sha256");
  request
    .pipe(new Busboy({ headers: request.headers }))
    .on("file", (_name, file) => file.on("data", (chunk) => hash.update(chunk)))
    .on("finish", () => response.end(JSON.stringify({ data: { store: hash.digest("hex") } })));
});
server.listen(0, "127.0.0.1", () => process.send(`http://127.0.0.1:${server.address().port}/graphql`));
