import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { createArtifact, serializeArtifact } from "../../src/artifact/artifact.js";
import { readArtifact } from "../../src/artifact/read.js";
import { httpServer, unwrap } from "../support/inputs.js";

const artifact = createArtifact("type Query { a: Int }", []);
const withSecrets = (url: string) => `${url.replace("//", "//me:hunter%402@")}?token=hunter2`;

it("logs in, follows a redirect without the credentials, and unpacks", async () => {
  const logins = [];
  const bucket = await httpServer((request, response) => {
    logins.push(request.headers.authorization);
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(serializeArtifact(artifact)));
  });
  const front = await httpServer((request, response) => {
    logins.push(request.headers.authorization);
    response.writeHead(302, { location: bucket }).end();
  });
  expect(unwrap(await readArtifact(withSecrets(front)))).toEqual(artifact);
  expect(logins).toEqual([`Basic ${btoa("me:hunter@2")}`, undefined]);
});

it.each([
  ["it answered 403 Forbidden", (response) => response.writeHead(403).end("hunter2 is wrong")],
  ["it answered with an HTML page", (response) => response.end("<!doctype html>")],
  ["it redirects more than 5 times", (response) => response.writeHead(302, { location: "/again" }).end()],
  ["it redirects from http: to ftp:", (response) => response.writeHead(302, { location: "ftp://127.0.0.1/" }).end()],
  ["it is larger than the limit of 1000 bytes", (response) => response.write("x".repeat(2000))],
  [
    "it is larger than the limit of 1000 bytes",
    (response) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("x".repeat(50_000))),
  ],
  ["it closed the connection before it had answered (UND_ERR_SOCKET)", (response) => response.destroy()],
  ["it timed out after 200ms", (response) => response.write("{")],
])("says that %s, and shows no secret", async (cause, answer) => {
  const url = await httpServer((_request, response) => answer(response));
  const timeout = cause.includes("timed out") ? 200 : 20_000;
  const { diagnostics } = await readArtifact(withSecrets(url), { timeout, maxBytes: 1000 });
  expect(diagnostics).toMatchObject([
    { code: "ARTIFACT_UNREACHABLE", message: `${url} could not be fetched: ${cause}.` },
  ]);
});

it.each([
  ["s3://bucket/a.json", "s3://bucket/a.json could not be fetched: only http and https are supported."],
  ["https://me:hun/ter@a.test/a.json", "https://a.test/a.json could not be fetched: it is not a valid URL."],
])("refuses %s", async (url, message) => {
  expect((await readArtifact(url)).diagnostics).toMatchObject([{ message }]);
});
