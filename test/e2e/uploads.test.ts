import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { startGateway } from "../support/gateway.js";
import { fed2 } from "../support/graph.js";
import { composeServices } from "../support/plain-service.js";
import { freePort } from "../support/server-program.js";
import { sha256, startUploadSubgraph } from "../support/upload-subgraph.js";

const sdl = {
  a: `scalar Upload input Album { files: [Upload!]! } type Query { scanA(file: Upload!): String }
    type Mutation { a(file: Upload!): String album(input: Album!): [String] secret(file: Upload!): String @authenticated }`,
  b: "scalar Upload type Query { scanB(file: Upload!): String } type Mutation { keep(file: Upload!): String }",
};
const headers = { "apollo-require-preflight": "true" };
const ONE = "mutation($x: Upload!) { a(file: $x) }";
const two = (fields: string, kind = "mutation") => `${kind}($x: Upload!, $y: Upload!) { ${fields} }`;
const [mapX, mapXY] = [{ x: ["variables.x"] }, { x: ["variables.x"], y: ["variables.y"] }];
const [x, y] = [randomBytes(700_000), randomBytes(300_000)];
const described = (content, name = "f") => `${name} image/png ${sha256(content)}`;
const codeOf = ({ status, errors }) => `${status} ${errors?.[0].extensions.code}`;

async function serve(given: object, engine = "compiled") {
  const subgraphs = { a: await startUploadSubgraph(sdl.a), b: await startUploadSubgraph(sdl.b) };
  // b is a plain service. Its first target refuses connections, so its files must fail over.
  const config = { ...given, subgraphs: { b: { url: [`http://127.0.0.1:${await freePort()}/`, subgraphs.b.url] } } };
  const a = config.auth ? sdl.a : sdl.a.replace("@authenticated", "");
  const artifact = await composeServices({
    a: { url: subgraphs.a.url, sdl: fed2(a) },
    b: { url: subgraphs.b.url, sdl: sdl.b, adapt: { rename: { "Mutation.keep": "b" } } },
  });
  const { url } = await startGateway({ artifact, config, engine });

  async function upload(query, map, files, { variables = { x: null, y: null }, ...init } = {}) {
    const body = new FormData();
    body.append("operations", JSON.stringify({ query, variables }));
    body.append("map", JSON.stringify(map));
    for (const [name, file] of Object.entries(files)) {
      const [content, filename] = Array.isArray(file) ? file : [file, "f"];
      body.append(name, new Blob([content], { type: "image/png" }), filename);
    }
    const response = await fetch(url, { method: "POST", headers, body, ...init });
    return { status: response.status, ...(await response.json()) };
  }

  /** An upload that has sent all that comes before the content of its file. */
  function begin(type = "multipart/form-data; boundary=edge") {
    const client = request(url, { method: "POST", agent: false, headers: { ...headers, "content-type": type } });
    const part = (name) => `--edge\r\ncontent-disposition: form-data; name="${name}"`;
    const operations = JSON.stringify({ query: ONE, variables: { x: null } });
    client.on("error", () => undefined).setNoDelay(true);
    client.write(`${part("operations")}\r\n\r\n${operations}\r\n${part("map")}\r\n\r\n${JSON.stringify(mapX)}\r\n`);
    client.write(`${part("x")}; filename="f"\r\ncontent-type: image/png\r\n\r\n`);
    const answer = once(client, "response").then(
      async ([response]) => ({ status: response.statusCode, ...(await json(response)) }),
      () => undefined,
    );
    return { client, answer };
  }
  return { ...subgraphs, upload, begin };
}

const lastStateOf = (subgraph) => expect.poll(() => subgraph.requests.at(-1)?.state, { interval: 5 });

it("names the key that turns uploads on", async () => {
  const { upload } = await serve({ uploads: false });
  const { status, errors } = await upload(ONE, mapX, { x });
  expect([status, errors[0].message]).toEqual([415, expect.stringContaining("uploads: true")]);
});

it.each(["compiled", "apollo"])("streams files to the subgraphs that take them, on the %s engine", async (engine) => {
  const cache = engine === "compiled" && { response_cache: { ttl: "1m" } };
  const { upload, a } = await serve(
    { uploads: true, subgraph_defaults: { persisted_queries: true }, ...cache },
    engine,
  );
  const name = 'naïve "写真"\r\n.png';
  const album = await upload(
    "mutation($in: Album!) { album(input: $in) }",
    { x: ["variables.in.files.0", "variables.in.files.2"], empty: ["variables.in.files.1"] },
    { empty: "", x: [x, name] },
    { variables: { in: { files: [null, null, null] } } },
  );
  expect(album).toEqual({ status: 200, data: { album: [described(x, name), described(""), described(x, name)] } });
  expect(a.requests[0].headers).toMatchObject(headers);

  const serial = two("a(file: $x) b(file: $y)");
  expect((await upload(serial, mapXY, { x, y })).data).toEqual({ a: described(x), b: described(y) });
  const parallel = await upload(two("scanA(file: $x) scanB(file: $y)", "query"), mapXY, { y, x });
  expect(parallel.data).toEqual({ scanA: described(x), scanB: described(y) });

  const reversed = await upload(serial, mapXY, { y, x });
  const shared = await upload(serial, { x: ["variables.x", "variables.y"] }, { x });
  for (const answer of [reversed, shared]) {
    expect([codeOf(answer), answer.data]).toEqual(["200 UPLOAD_FILE_UNAVAILABLE", { a: described(x), b: null }]);
  }
});

it("refuses what is forged, malformed, too large or denied, and no subgraph gets it whole", async () => {
  const { upload, begin, a, b } = await serve({
    uploads: { max_file_bytes: x.length, max_files: 2 },
    limits: { max_body_bytes: 1000, max_nesting: 5 },
    auth: { jwt: { secret: "a secret that is long enough for HS256" } },
  });
  expect(codeOf(await upload(ONE, mapX, { x }, { headers: {} }))).toBe("400 CSRF_ERROR");
  const paths = ["query", "variables", "variables.z", "variables.x.y", "variables.__proto__.__proto__", "variables.n"];
  for (const map of [...paths.map((path) => ({ x: [path] })), { x: "variables.x" }, [], { ...mapX, y: mapX.x }]) {
    expect(codeOf(await upload(ONE, map, { x: "" }, { variables: { x: null, n: 1 } }))).toBe("400 UPLOAD_MALFORMED");
  }
  expect(codeOf(await upload(ONE + " ".repeat(1000), mapX, { x }))).toBe("413 REQUEST_TOO_LARGE");
  expect(codeOf(await upload(ONE, mapX, { x }, { variables: { x: [[[[[[]]]]]] } }))).toBe("400 MAX_RECURSION_LIMIT");
  expect(codeOf(await upload(ONE, { ...mapXY, z: [] }, { x }))).toBe("413 UPLOAD_TOO_MANY_FILES");
  expect(codeOf(await begin("multipart/form-data").answer)).toBe("400 UPLOAD_MALFORMED");
  const denied = await upload(two("secret(file: $x) b(file: $y)"), mapXY, { x, y });
  expect(codeOf(denied)).toContain("UNAUTHORIZED_FIELD_OR_TYPE");
  expect(a.requests).toEqual([]);
  expect(denied.data?.b ?? null).toBe(b.requests.length > 0 ? described(y) : null);

  expect(codeOf(await upload(ONE, mapX, { x: Buffer.concat([x, Buffer.of(0)]) }))).toBe("413 UPLOAD_TOO_LARGE");
  await lastStateOf(a).toBe("aborted");
  for (const files of [{}, { x, y }, { y, x }])
    expect(codeOf(await upload(ONE, mapX, files))).toBe("400 UPLOAD_MALFORMED");
  const cut = begin();
  cut.client.end("no closing boundary");
  expect(codeOf(await cut.answer)).toBe("400 UPLOAD_MALFORMED");
  await expect.poll(() => a.requests.filter(({ state }) => state !== "aborted")).toEqual([]);
  expect((await upload(ONE, mapX, { x })).data).toEqual({ a: described(x) });
});

it("outlasts every timeout while it moves, and leaves nothing open when either side stops", async () => {
  const { upload, begin, a } = await serve({
    uploads: { timeout: "1s" },
    limits: { header_timeout: "300ms", body_timeout: "500ms" },
    subgraph_defaults: { timeout: "700ms", retry: { attempts: 3 } },
  });
  await upload(ONE, mapX, { x: "" });
  const [slow, stalled] = [begin(), begin()];
  // Each piece ends in what could be the start of a boundary.
  const pieces = Array.from({ length: 28 }, (_, index) => `${index}${"\r\n--edge".slice(0, 1 + (index % 7))}`);
  for (const piece of pieces) await sleep(45, slow.client.write(piece));
  slow.client.end("\r\n--edge--\r\n");
  expect((await slow.answer).data).toEqual({ a: described(pieces.join("")) });
  expect(codeOf(await stalled.answer)).toBe("408 UPLOAD_TIMEOUT");
  await expect.poll(() => a.requests.map(({ state }) => state).sort()).toEqual(["aborted", "whole", "whole"]);

  const leaving = begin();
  await lastStateOf(a).toBe("open");
  leaving.client.destroy();
  await lastStateOf(a).toBe("aborted");

  a.handle = (_request, response) => response.end('{"data":{"a":"early"}}');
  expect((await begin().answer).data).toEqual({ a: "early" });
  await lastStateOf(a).toBe("aborted");

  const before = a.requests.length;
  a.handle = (incoming) => incoming.once("data", () => incoming.socket.destroy());
  const died = await upload("query($x: Upload!) { scanA(file: $x) }", mapX, { x });
  expect([codeOf(died), a.requests.length - before]).toEqual(["200 SUBREQUEST_HTTP_ERROR", 1]);

  a.handle = () => undefined;
  const blocked = begin();
  blocked.client.write(Buffer.alloc(50_000_000));
  expect(codeOf(await blocked.answer)).toBe("200 SUBREQUEST_TIMEOUT");
});
