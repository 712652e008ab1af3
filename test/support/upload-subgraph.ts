import { createHash } from "node:crypto";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { buildSchema, graphql } from "graphql";
import { listenOnLoopback } from "./inputs.js";

export const sha256 = (content) => createHash("sha256").update(content).digest("hex");

const describeFile = async (file) => `${file.name} ${file.type} ${sha256(Buffer.from(await file.arrayBuffer()))}`;

/** Puts files where the map says. Node's own parser reads the form, so it shares no fault with the gateway's. */
async function operationOf(body: Buffer, type: string) {
  if (type === "application/json") return JSON.parse(body);
  const form = await new Response(body, { headers: { "content-type": type } }).formData();
  const operation = JSON.parse(form.get("operations"));
  for (const [name, paths] of Object.entries(JSON.parse(form.get("map")))) {
    for (const steps of paths.map((path) => path.split("."))) {
      steps.slice(0, -1).reduce((holder, step) => holder[step], operation)[steps.at(-1)] = form.get(name);
    }
  }
  return operation;
}

/** Each field answers with the name, type and hash of its `file`, or of the `files` in its `input`. */
export async function startUploadSubgraph(sdl: string) {
  const schema = buildSchema(sdl, { assumeValidSDL: true });
  const fieldResolver = (_root, { file, input }) => (input ? input.files.map(describeFile) : describeFile(file));
  const subgraph = { url: "", requests: [], handle: undefined };
  const server = createServer(async (request, response) => {
    const seen = { headers: request.headers, state: "open" };
    subgraph.requests.push(seen);
    request.socket.on("close", () => {
      if (!request.complete) seen.state = "aborted";
    });
    if (subgraph.handle) return subgraph.handle(request, response);
    const body = await buffer(request).catch(() => undefined);
    if (!body) return;
    seen.state = "whole";
    const { query: source, variables: variableValues } = await operationOf(body, request.headers["content-type"]);
    response.end(JSON.stringify(await graphql({ schema, source, variableValues, fieldResolver })));
  });
  subgraph.url = `http://${await listenOnLoopback(server)}/graphql`;
  return subgraph;
}
