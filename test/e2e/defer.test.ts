import { once } from "node:events";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { Defer20220824Handler } from "@apollo/client/incremental";
import { expect, it, onTestFinished } from "vitest";
import { createArtifact } from "../../src/artifact/artifact.js";
import { ACCEPTS_DEFER, partsOf } from "../support/deferred.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf } from "../support/graph.js";
import { startSubgraph } from "../support/subgraph.js";

const link = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@key", "@external", "@requires", "@authenticated"])`;
const sdls = {
  users: `${link} type Query { me: User, users: [User], found: [Found] } type Mutation { rename: User }
    union Found = User | Tag type Tag { text: String, broken: Int! }
    type User @key(fields: "id") { id: ID! name: String broken: Int! tag: Tag
      stars: Int @external rank: Int @requires(fields: "stars") }`,
  reviews: `${link} type Query { top: Int }
    type User @key(fields: "id") { id: ID! stars: Int lost: Int! secret: Int @authenticated }`,
  mail: `${link} type User @key(fields: "id") { id: ID! unread: Int name: String @external greeting: String @requires(fields: "name") }`,
};

const fail = () => {
  throw new Error("Broken.");
};
const tag = { __typename: "Tag", text: "new", broken: fail };
const user = (id) => ({ __typename: "User", id, name: `U${id}`, tag, broken: fail });

async function serve({ edit = (sdl) => sdl, ...options } = {}) {
  const subgraphs = {
    users: await startSubgraph(sdls.users, {
      Query: { me: () => user(1), users: () => [user(1), user(2)], found: () => [tag, user(2)] },
      Mutation: { rename: () => user(3) },
      User: { __resolveReference: (given) => ({ ...user(given.id), ...given }), rank: ({ stars }) => stars * 10 },
    }),
    reviews: await startSubgraph(sdls.reviews, {
      Query: { top: () => 5 },
      User: { stars: ({ id }) => Number(id), lost: fail },
    }),
    mail: await startSubgraph(sdls.mail, { User: { unread: () => 7, greeting: ({ name }) => `Hi ${name}` } }),
  };
  const compose = (all) => artifactOf(all, (name) => subgraphs[name].url);
  const gateway = await startGateway({ artifact: edit(compose(sdls).supergraphSdl), ...options });
  const ask = (query, variables, init) =>
    gateway.post({ query, variables }, { headers: { accept: ACCEPTS_DEFER }, ...init });

  /** What Apollo Client has so far, without type names. */
  function watch(query) {
    const client = new ApolloClient({
      cache: new InMemoryCache(),
      link: new HttpLink({ uri: gateway.url }),
      incrementalHandler: new Defer20220824Handler(),
      devtools: { enabled: false },
    });
    let latest = {};
    const watching = client.watchQuery({ query: gql(query), fetchPolicy: "no-cache" }).subscribe((result) => {
      latest = result;
    });
    onTestFinished(() => watching.unsubscribe());
    const plain = () =>
      JSON.parse(JSON.stringify(latest.data ?? null, (key, value) => (key === "__typename" ? undefined : value)));
    return (data, dataState = "streaming") => expect.poll(() => [plain(), latest.dataState]).toEqual([data, dataState]);
  }
  return {
    ...subgraphs,
    gateway,
    compose,
    ask,
    watch,
    parts: async (query, variables) => partsOf(await ask(query, variables)),
  };
}

it("gives Apollo Client each part without waiting for the subgraphs of later ones", async () => {
  const { watch, reviews, mail } = await serve();
  const cases = [
    [
      "{ users { name ... @defer { stars } } }",
      { users: [{ name: "U1" }, { name: "U2" }] },
      {
        users: [
          { name: "U1", stars: 1 },
          { name: "U2", stars: 2 },
        ],
      },
    ],
    ["{ me { name } ... @defer { top } }", { me: { name: "U1" } }, { me: { name: "U1" }, top: 5 }],
    [
      "{ me { name ...F @defer } } fragment F on User { name rank }",
      { me: { name: "U1" } },
      { me: { name: "U1", rank: 10 } },
    ],
    ["{ me { id ... @defer { greeting } } }", { me: { id: "1" } }, { me: { id: "1", greeting: "Hi U1" } }],
    [
      "{ found { ... on Tag { text } ... on User @defer { stars } } }",
      { found: [{ text: "new" }, {}] },
      { found: [{ text: "new" }, { stars: 2 }] },
    ],
  ];
  for (const [query, first, whole] of cases) {
    const releases = [reviews.hold(), mail.hold()];
    const has = watch(query);
    await has(first);
    for (const release of releases) release();
    await has(whole, "complete");
    expect(reviews.received.splice(0).length + mail.received.splice(0).length, query).toBe(1);
  }

  const release = reviews.hold();
  const has = watch("{ me { id ... @defer { stars ... @defer { name } } ... @defer { unread } } }");
  await has({ me: { id: "1", unread: 7 } });
  release();
  await has({ me: { id: "1", unread: 7, stars: 1, name: "U1" } }, "complete");
});

it("places errors, honours conditions and denials, and answers whole when nothing is deferred", async () => {
  const edit = (sdl) => `${sdl}\ndirective @defer(if: Boolean) on FRAGMENT_SPREAD | INLINE_FRAGMENT`;
  const { parts, gateway, reviews } = await serve({ edit });
  const broken = (...path) => [expect.objectContaining({ message: "Broken.", path })];

  expect(await parts('mutation { ... @defer { rename { name ... @defer(label: "a") { stars } } } }')).toEqual([
    { data: { rename: { name: "U3" } }, hasNext: true },
    { incremental: [{ data: { stars: 3 }, path: ["rename"], label: "a" }], hasNext: false },
  ]);
  for (const field of ["lost", "broken"])
    expect(await parts(`{ me { name ... @defer { x: ${field} ... @defer { unread } } } }`)).toEqual([
      { data: { me: { name: "U1" } }, hasNext: true },
      { incremental: [{ data: null, path: ["me"], errors: broken("me", "x") }], hasNext: false },
    ]);
  expect(await parts("{ me { lost ... @defer { unread } } }")).toEqual([
    { data: { me: null }, errors: broken("me", "lost") },
  ]);

  const query = "query ($later: Boolean!) { me { ... @defer(if: $later) { stars } } }";
  const whole = { data: { me: { stars: 1 } } };
  expect(await parts(query, { later: true })).toHaveLength(2);
  expect(await parts(query, { later: false })).toEqual([whole]);
  expect(await gateway.query(query, { later: true })).toEqual(whole);
  expect(await parts("{ me { ...F @defer ...F } } fragment F on User { stars }")).toMatchObject([whole, {}]);

  const [, { incremental }] = await parts("{ me { ... @defer { stars secret } } }");
  expect(incremental).toMatchObject([{ data: { stars: 1, secret: null }, errors: [{ path: ["me", "secret"] }] }]);
  expect(JSON.stringify(reviews.received.map(({ query }) => query))).not.toMatch(/secret|defer/);

  const refusalOf = async (text) => (await gateway.query(text)).errors[0].message;
  expect(await refusalOf("query ($l: String) { ... @defer(label: $l) { top } }")).toBe(
    "The label of @defer cannot be a variable. Write it as a string.",
  );
  expect(await refusalOf('{ ... @defer(label: "a") { top } ... @defer(label: "a") { top } }')).toBe(
    'Two uses of @defer have the label "a". Give each its own.',
  );
  const { data } = await gateway.query("{ __schema { directives { name args { name } } } }");
  expect(data.__schema.directives.filter(({ name }) => name === "defer")).toEqual([
    { name: "defer", args: [{ name: "if" }, { name: "label" }] },
  ]);
});

it("finishes on its own version after a reload, and cancels the fetches of a client that leaves", async () => {
  const { ask, gateway, reviews, compose } = await serve();
  const release = reviews.hold();
  const response = await ask("{ me { ... @defer { stars ... @defer { unread } } } }");
  const next = compose({ users: sdls.users, reviews: sdls.reviews });
  gateway.replaceArtifact(next);
  await gateway.waitForVersion(next);
  release();
  expect((await partsOf(response)).at(-1)).toEqual({
    incremental: [{ data: { unread: 7 }, path: ["me"] }],
    hasNext: false,
  });

  const held = [];
  reviews.respondWith((waiting) => held.push(once(waiting, "close")));
  const leaving = new AbortController();
  await ask("mutation { rename { ... @defer { stars } } }", undefined, { signal: leaving.signal });
  await expect.poll(() => held.length).toBe(1);
  leaving.abort();
  await held[0];
});

it("keeps the names that a contract hides out of later parts", async () => {
  const sdl = `${link.replace('"@key"', '"@key", "@inaccessible"')} type Query { a: Int, ledger: Int @inaccessible }`;
  const subgraph = await startSubgraph(sdl, { Query: { a: () => new Error("The ledger is closed.") } });
  const { supergraphSdl, subgraphs } = artifactOf({ only: sdl }, () => subgraph.url);
  const artifact = createArtifact(supergraphSdl, subgraphs, { name: "public", include: [], exclude: ["internal"] });
  const gateway = await startGateway({ artifact });
  const response = await gateway.post({ query: "{ ... @defer { a } }" }, { headers: { accept: ACCEPTS_DEFER } });
  const [, { incremental }] = await partsOf(response);
  expect(incremental[0].errors).toMatchObject([{ message: "The request could not be completed.", path: ["a"] }]);
});

it("is refused by the apollo engine, with the way out", async () => {
  const artifact = artifactOf({ only: "type Query { a: Int }" });
  const gateway = await startGateway({ artifact, engine: "apollo" });
  expect((await gateway.query("{ ... @defer { a } }")).errors).toEqual([
    {
      message: "The apollo engine does not run @defer. Remove the directive, or serve with the compiled engine.",
      extensions: { code: "OPERATION_NOT_SUPPORTED" },
    },
  ]);
});
