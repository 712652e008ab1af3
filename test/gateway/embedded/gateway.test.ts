import { join } from "node:path";
import { IntrospectAndCompose } from "@apollo/gateway";
import { expect, it } from "vitest";
import { artifactManager, Gateway } from "../../../dist/index.js";
import { BLOG_ANSWER, BLOG_QUERY, startBlog, startUsers } from "../../support/blog.js";
import { repositoryRoot } from "../../support/cli.js";
import { embed, hookFor } from "../../support/embedded.js";
import { scratchFolder } from "../../support/folder.js";
import { postGraphql, replaceFile } from "../../support/gateway.js";
import { artifactOf, fed2 } from "../../support/graph.js";
import { startGroup } from "../../support/process-group.js";
import { startSubgraph } from "../../support/subgraph.js";

it("serves the newest good update of a burst, and keeps a request on the version that it began on", async () => {
  const { posts, release } = await startBlog();
  const grace = await startUsers("Grace");
  const [first, second, third, fourth] = [1, 2, 3, 4].map((n) => release(n, n > 1 ? { users: grace.url } : {}));
  const hook = hookFor(first);
  let resume: () => void;
  const didResolveOperation = ({ contextValue }) => contextValue.slow && new Promise((resolve) => (resume = resolve));
  const plugins = [{ requestDidStart: async () => ({ didResolveOperation }) }];
  const { query, announced, logged } = await embed({ supergraphSdl: hook }, { plugins });
  const slow = query("{ release1 me { name } }", { slow: "1" });
  await expect.poll(() => resume).toBeDefined();

  expect(() => hook.update("type {")).toThrow("Syntax Error");
  expect(() => hook.update("type Query { a: Int }")).toThrow("not a supergraph");
  expect(() => hook.update(release(2, { posts: "" }).supergraphSdl)).toThrow("SUBGRAPH_URL_MISSING");
  hook.update(second.supergraphSdl);
  const newestGood = hook.update(third.supergraphSdl);
  hook.update(fourth.supergraphSdl.replace("name: String!\n", "name: Nope\n"));
  await newestGood;
  expect(logged).toEqual([expect.stringMatching(/SUPERGRAPH_INVALID.*Nope/)]);
  expect(await query("{ release3 me { name } }")).toEqual({ data: { release3: null, me: { name: "Grace" } } });
  expect((await query("{ ... @defer { release3 } }")).errors[0].message).toBe('Unknown directive "@defer".');

  // By now the first version has closed, and has to open again.
  await hook.update(fourth.supergraphSdl);
  await hook.update(fourth.supergraphSdl);
  expect(announced).toEqual([first, third, fourth].map(({ supergraphSdl }) => supergraphSdl));
  resume();
  expect(await slow).toEqual({ data: { release1: null, me: { name: "Ada" } } });

  await hook.healthCheck(first.supergraphSdl);
  await posts.stop();
  await expect(hook.healthCheck(first.supergraphSdl)).rejects.toThrow("failed for subgraph posts");
});

it("works with IntrospectAndCompose, and takes labels of @override from each request", async () => {
  const old = await startSubgraph(fed2('type Query { a: A } type A @key(fields: "id") { id: ID! from: String }'), {
    Query: { a: () => ({ id: 1, from: "old" }) },
  });
  const next = await startSubgraph(
    fed2('type A @key(fields: "id") { id: ID! from: String @override(from: "old", label: "beta") }'),
    { A: { from: () => "next" } },
  );
  const { query } = await embed({
    supergraphSdl: new IntrospectAndCompose({
      subgraphs: Object.entries({ old, next }).map(([name, { url }]) => ({ name, url })),
      introspectionHeaders: { "x-key": "k" },
      subgraphHealthCheck: true,
    }),
    overrideLabels: async ({ context }) => ({ beta: context.beta === "yes" }),
  });
  expect(old.received[0].headers["x-key"]).toBe("k");
  expect(await query("{ a { from } }")).toEqual({ data: { a: { from: "old" } } });
  expect(await query("{ a { from } }", { beta: "yes" })).toEqual({ data: { a: { from: "next" } } });
});

it("takes from artifactManager what only the compiled engine serves, and refuses what it cannot enforce", async () => {
  const { release } = await startBlog();
  const shop = await startSubgraph(fed2("type Query { shop: Int }"));
  const schemaWith = (directive) =>
    fed2(`type Query { shop: Shop ${directive} }
      type Shop @key(fields: "id") @context(name: "shop") { id: ID! unit: String item: Item }
      type Item @key(fields: "id") { id: ID! price(unit: String @fromContext(field: "$shop { unit }")): Int }`);
  const artifact = join(scratchFolder(), "supergraph.json");
  const codes = [];
  const note = ({ code }) => codes.push(code);
  replaceFile(artifact, release(1));
  const logger = { debug: note, info: note, warn: note, error: note };
  const { query, announced } = await embed({ supergraphSdl: artifactManager({ artifact, logger }) });

  replaceFile(
    artifact,
    artifactOf({ shop: schemaWith("@authenticated") }, () => shop.url),
  );
  await expect.poll(() => codes).toContain("ENGINE_FEATURE_UNSUPPORTED");
  expect(await query(BLOG_QUERY)).toEqual(BLOG_ANSWER);

  replaceFile(
    artifact,
    artifactOf({ shop: schemaWith("") }, () => shop.url),
  );
  await expect.poll(() => announced).toHaveLength(2);
  expect(shop.received[0].query).toContain("HealthCheck");
  expect(await query('{ __type(name: "Item") { fields { args { name } } } }')).toEqual({
    data: { __type: { fields: [{ args: [] }, { args: [] }] } },
  });
});

it("lets the process end after a stop, a failed load, and a stop during the wait for an artifact", async () => {
  const { release } = await startBlog();
  const program = `
    import { artifactManager, Gateway } from "graphweld";
    const [first, second] = JSON.parse(process.env.RELEASES);
    const say = ({ message }) => console.log(message);
    const cleanup = async () => console.log("cleaned up");
    await new Gateway({ supergraphSdl: async () => ({ supergraphSdl: "{", cleanup }) }).load().catch(say);

    const warn = () => void waiting.stop();
    const waiting = new Gateway({ supergraphSdl: artifactManager({ artifact: "none.json", logger: { warn } }) });
    await waiting.load().catch(say);

    let update;
    const gateway = new Gateway({ supergraphSdl: async (hook) => ({ update } = hook, { supergraphSdl: first, cleanup }) });
    const { executor, schema } = await gateway.load();
    console.log(JSON.stringify(await executor({ schema, source: "${BLOG_QUERY}", request: {} })));
    const updating = update(second).catch(() => console.log("not updated"));
    await gateway.stop();
    await updating;`;
  const RELEASES = JSON.stringify([1, 2].map((number) => release(number).supergraphSdl));
  const { ended, output } = startGroup(process.execPath, ["--input-type=module", "--eval", program], {
    cwd: repositoryRoot,
    env: { ...process.env, RELEASES },
  });
  expect(await ended).toBe(0);
  expect(output().trim().split("\n").sort()).toEqual([
    "Syntax Error: Expected Name, found <EOF>.",
    "The gateway has been stopped.",
    "cleaned up",
    "cleaned up",
    "not updated",
    JSON.stringify(BLOG_ANSWER),
  ]);
});

it("says what is missing when it is given ApolloGateway's other options", () => {
  expect(() => new Gateway({ serviceList: [] })).toThrow("needs the option supergraphSdl");
});

it("passes a header on in examples/embedded-gateway", async () => {
  const { posts, release } = await startBlog();
  const example = startGroup(process.execPath, [join(repositoryRoot, "examples/embedded-gateway/server.js")], {
    cwd: scratchFolder({ "supergraph.json": JSON.stringify(release(1)) }),
    env: { ...process.env, PORT: "0", APOLLO_KEY: undefined },
  });
  const [, url] = await example.waitFor((output) => output.match(/Server at (\S+)\n/));
  const response = await postGraphql(url, { query: BLOG_QUERY }, { headers: { "accept-language": "cy" } });
  expect(await response.json()).toEqual(BLOG_ANSWER);
  expect(posts.received[0].headers["accept-language"]).toBe("cy");
});

it("does not let a request with an empty operationName spoil the same query for others", async () => {
  const { release } = await startBlog();
  const { query } = await embed({ supergraphSdl: release(1).supergraphSdl });
  const refused = await query(BLOG_QUERY, {}, { operationName: "" });
  expect(await query(BLOG_QUERY)).toEqual(BLOG_ANSWER);
  expect(refused.errors).toMatchObject([{ message: 'The document has no operation named "".' }]);
});
