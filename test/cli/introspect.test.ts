import { buildSchema, graphql, parse, print } from "graphql";
import { expect, it } from "vitest";
import { runIntrospect } from "../../src/cli/introspect.js";
import { graphweld, repositoryRoot } from "../support/cli.js";
import { answering, startSubgraph } from "../support/subgraph.js";

const sdl = 'type Query { me: User } type User @key(fields: "id") { id: ID! }';

async function plainService(text: string, lacks?: RegExp) {
  const server = await startSubgraph(sdl);
  const schema = buildSchema(text);
  server.respondWith(async (response, request) => {
    if (lacks?.test(request.query)) return answering(400, { errors: [{ message: "Not here." }] })(response, request);
    const result = await graphql({ schema, source: request.query });
    const body = JSON.stringify(result, (_, value) =>
      Array.isArray(value) ? value.filter(({ name }) => !lacks?.test(name)) : value,
    );
    answering(result.errors ? 400 : 200, body.replace('\\"OBJECT\\"', "{a: 1}"))(response, request);
  });
  return server;
}

it("prints a subgraph's own SDL, and sends the headers", async () => {
  const { url, received } = await startSubgraph(sdl);
  expect((await runIntrospect(url, { header: ["X-Key: a:b"] })).document).toMatch(/type User\s+@key\(fields: "id"\)/);
  expect(received[0].headers["x-key"]).toBe("a:b");
});

it.each([undefined, /isOneOf|specifiedByURL|isRepeatable/])("prints a plain service that lacks %s", async (lacks) => {
  const text = `scalar Json """The root""" type Query { a(old: Int = 2 @deprecated(reason: "x"), by: Json = "OBJECT"): Int @deprecated }`;
  const { url } = await plainService(text, lacks);
  expect((await runIntrospect(url, {})).data).toEqual({
    kind: "plain",
    sdl: `${print(parse(text.replace('"OBJECT"', "{a: 1}")))}\n`,
  });
});

const modern = `directive @trim(by: Int) on FIELD
  scalar Date @specifiedBy(url: "https://example.com/date")
  input By @oneOf { id: ID name: String }
  type Query { a(by: By, old: Date @deprecated(reason: "x")): Int }`;

it("keeps @specifiedBy, @oneOf and deprecated arguments", async () => {
  const { url } = await plainService(modern);
  const { status, stdout } = await graphweld(["introspect", url], { cwd: repositoryRoot });
  expect([status, stdout]).toEqual([0, `${print(parse(modern))}\n`]);
});

it("keeps them on a server with specifiedByUrl, and no includeDeprecated for a directive's arguments", async () => {
  const server = await startSubgraph(sdl);
  const schema = buildSchema(modern);
  server.respondWith(async (response, request) => {
    const refused = /specifiedByURL(?!:)|locations\s+args\(/.test(request.query);
    const source = refused ? "{ refused }" : request.query.replace("specifiedByUrl", "specifiedByURL");
    const { data, errors } = await graphql({ schema, source });
    if (data?.Type) {
      data.Type.fields.find(({ name }) => name === "specifiedByURL").name = "specifiedByUrl";
      data.Directive.fields.find(({ name }) => name === "args").args = [];
    }
    answering(errors ? 400 : 200, { data, errors })(response, request);
  });
  expect((await runIntrospect(server.url, {})).document).toBe(`${print(parse(modern))}\n`);
});

it("gives the server's words when it refuses introspection", async () => {
  const { url } = await plainService("type Query { a: Int }", /__schema|__type/);
  expect((await runIntrospect(url, {})).diagnostics[0].message).toContain(
    "introspection (HTTP 400). It said: Not here.",
  );
});

it("does not pass off a subgraph whose _service fails as a plain service", async () => {
  const { url } = await plainService("type Query { _service: S! } type S { sdl: String }");
  expect((await runIntrospect(url, {})).diagnostics[0].message).toContain("Cannot return null");
});

it("shows no credential, even when the server repeats it", async () => {
  const server = await startSubgraph(sdl);
  server.respondWith(answering(200, { errors: [{ message: "bad hunter2 k9 opensesame t0ken" }] }));
  const header = ["X-A: hunter2", "X-B: k9", `Authorization: Basic ${btoa("someone:opensesame")}`];
  const { diagnostics } = await runIntrospect(`${server.url}?key=t0ken`, { header });
  expect(diagnostics[0].message).toMatch(/graphql: .*It said: bad \*\*\* \*\*\* \*\*\* \*\*\*\.$/);
});

it.each([["-H", "Bearer hunter2"], ["--heder=A: hunter2"], ["-H", "A:", "hunter2"]])(
  "refuses %s %s without quoting it",
  async (...flags) => {
    const { url } = await startSubgraph(sdl);
    const { status, stderr } = await graphweld(["introspect", url, ...flags], { cwd: repositoryRoot });
    expect([status, stderr.includes("USAGE"), stderr.includes("hunter2")]).toEqual([2, true, false]);
  },
);
