import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo, Server } from "node:net";
import { basename, join } from "node:path";
import { onTestFinished } from "vitest";
import { loadProject } from "../../src/compose/config/load-project.js";
import type { Diagnostic, Outcome } from "../../src/diagnostics/diagnostic.js";
import { type Files, scratchFolder } from "./folder.js";

export const SDL = "type Query { a: Int }\n";

/** Loads the project in a new folder with these files. */
export function load(files: Files, env = {}) {
  return loadProject(join(scratchFolder(files), "subgraphs.yaml"), { env });
}

/** A config with one subgraph, `a`, whose `schema` holds these lines. The first of them is line 5. */
export function configWith(...schema: string[]) {
  return `subgraphs:\n  a:\n    routing_url: http://a.test\n    schema:\n${schema.map((line) => `      ${line}\n`).join("")}`;
}

export function unwrap<Value>(outcome: Outcome<Value>) {
  if (!outcome.ok) throw new Error(JSON.stringify(outcome.diagnostics, null, 2));
  return outcome.value;
}

/** `CODE file:line:column` for each diagnostic, without the file's folder. */
export function placesOf({ diagnostics }: { diagnostics: readonly Diagnostic[] }) {
  return diagnostics.map(({ code, locations }) =>
    [code, ...locations.map(({ file, line, column }) => `${basename(file)}:${line}:${column}`)].join(" "),
  );
}

/** Listens on a free loopback port until the test ends, and gives `host:port`. */
export async function listenOnLoopback(server: Server, port = 0) {
  server.on("connection", (socket) => server.once("test-finished", () => socket.destroy())).setMaxListeners(0);
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().emit("test-finished"));
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export async function httpServer(handler: RequestListener) {
  return `http://${await listenOnLoopback(createServer(handler))}/graphql`;
}

export const serviceAnswer = (sdl = SDL) => JSON.stringify({ data: { _service: { sdl } } });
