import { SignJWT } from "jose";
import { expect, it } from "vitest";
import { launchGateway, startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { startSubgraph } from "../support/subgraph.js";

const secret = "a secret that is long enough for HS256";
const auth = { jwt: { secret }, policies: { admin: { claim: "roles", includes: "admin" } } };
const CODE = "UNAUTHORIZED_FIELD_OR_TYPE";

const peopleSdl = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [
    "@key", "@policy", "@context", { name: "@authenticated", as: "@signedIn" }, { name: "@requiresScopes", as: "@scoped" }
  ])
  type Query { user: User, users: [User], me: User @signedIn, docs: [Doc], found: [Found], motto: String! @signedIn }
  type Mutation { like: Int, wipe: Int @policy(policies: [["admin"]]), reset: Int! @signedIn }
  type User @key(fields: "id") @context(name: "user") {
    id: ID!
    name: String
    email: String @signedIn
    salary: Int @scoped(scopes: [["hr", "pay"], ["boss"]])
    ssn: Ssn
    pin: Int! @signedIn
    wallet: Wallet
  }
  type Wallet @key(fields: "id") { id: ID! }
  scalar Ssn @policy(policies: [["admin"]])
  interface Doc { title: String, body: String }
  type Memo implements Doc { title: String, body: String @signedIn }
  type Poster implements Doc { title: String, body: String }
  type Vault @signedIn { code: String }
  union Found = Poster | Vault`;
const taxSdl = `
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [
    "@key", "@external", "@requires", { name: "@requiresScopes", as: "@scoped" }
  ])
  type User @key(fields: "id") {
    id: ID!
    salary: Int @external
    tax: Int @requires(fields: "salary") @scoped(scopes: [["hr", "pay"], ["boss"]])
    city: String
  }`;

const ada = { id: "1", name: "Ada", email: "ada@example.test", salary: 100, ssn: "123", pin: 7 };
const [memo, poster] = ["Memo", "Poster"].map((type) => ({ __typename: type, title: type, body: `${type} text` }));

async function serve(config: object = { auth }, edit = (sdl: string) => sdl) {
  const people = await startSubgraph(peopleSdl, {
    Query: {
      user: () => ada,
      users: () => [ada, ada],
      me: () => ada,
      docs: () => [memo, poster],
      found: () => [poster, { __typename: "Vault", code: "42" }],
      motto: () => "Onward",
    },
    Mutation: { like: () => 1, wipe: () => 2, reset: () => 3 },
  });
  const tax = await startSubgraph(taxSdl, { User: { tax: ({ salary }) => salary / 4, city: () => "London" } });
  const composed = artifactOf({ people: peopleSdl, tax: taxSdl }, (name) => ({ people, tax })[name].url);
  const gateway = await startGateway({ artifact: edit(composed.supergraphSdl), config });
  return { ...gateway, ask: askerOf(gateway, [people, tax]) };
}

/** The answer, with the paths of its denials and the text of all that subgraphs were sent for it. */
function askerOf(gateway, subgraphs) {
  return async (query: string, claims?: object, variables?: object) => {
    const token =
      claims && (await new SignJWT({ ...claims }).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(secret)));
    const headers = token ? { authorization: `Bearer ${token}` } : {};
    const { data, errors = [] } = await (await gateway.post({ query, variables }, { headers })).json();
    expect(errors.filter(({ extensions }) => extensions.code !== CODE)).toEqual([]);
    const sent = subgraphs.flatMap(({ received }) => received.splice(0)).map(({ query }) => query);
    return { data, denied: errors.map(({ path }) => path.join(".")), sent: sent.join("\n") };
  };
}

it("never fetches a denied field, however it is asked for, and serves the rest", async () => {
  const { ask } = await serve();
  const cases = [
    ["{ user { name email } }", { user: { name: "Ada", email: null } }, ["user.email"], /email/],
    ["{ user { name: email } }", { user: { name: null } }, ["user.name"], /email/],
    [
      "{ users { ...F } } fragment F on User { ... { email } }",
      { users: [{ email: null }, { email: null }] },
      ["users.0.email", "users.1.email"],
      /email/,
    ],
    ["{ me { name } user { city } }", { me: null, user: { city: "London" } }, ["me"], /\bme\b/],
    ["{ user { ssn } }", { user: { ssn: null } }, ["user.ssn"], /ssn/],
    [
      "{ user { name pin } docs { title } }",
      { user: null, docs: [{ title: "Memo" }, { title: "Poster" }] },
      ["user.pin"],
      /pin/,
    ],
    ["{ motto }", null, ["motto"], /./],
    ["{ user { tax city } }", { user: { tax: null, city: "London" } }, ["user.tax"], /salary|\btax\b/],
    ["{ docs { body } }", { docs: [{ body: null }, { body: null }] }, ["docs.0.body", "docs.1.body"], /body/],
    [
      "{ docs { ... on Memo { body } ... on Poster { body } } }",
      { docs: [{ body: null }, { body: "Poster text" }] },
      ["docs.0.body"],
      /Memo/,
    ],
    [
      "{ found { ... on Vault { code } ... on Doc { title } } }",
      { found: [{ title: "Poster" }, { code: null }] },
      ["found.1.code"],
      /code/,
    ],
    ["query ($on: Boolean = false) { user { name email @include(if: $on) } }", { user: { name: "Ada" } }, [], /email/],
    ["mutation { a: like wipe b: like }", { a: 1, wipe: null, b: 1 }, ["wipe"], /wipe/],
    ["mutation { reset like }", null, ["reset"], /./],
  ];
  for (const [query, data, denied, unsent] of cases)
    expect(await ask(query), query).toEqual({ data, denied, sent: expect.not.stringMatching(unsent) });
});

it("gives each client what its rights allow, and never another's plan", async () => {
  const { ask } = await serve();
  const query = "{ user { email salary tax ssn } }";
  const clients = [
    [{ scope: "boss", roles: ["admin"] }, []],
    [undefined, ["email", "salary", "tax", "ssn"]],
    [{}, ["salary", "tax", "ssn"]],
    [{ scope: "hr" }, ["salary", "tax", "ssn"]],
    [{ scope: "bossy hr,pay", roles: ["administrator"] }, ["salary", "tax", "ssn"]],
    [{ scope: "pay other hr" }, ["ssn"]],
    [{ scope: ["boss"] }, ["ssn"]],
    [{ scope: "policy:admin admin" }, ["salary", "tax", "ssn"]],
  ];
  for (const [claims, denied] of [...clients, ...clients.toReversed()]) {
    const user = { email: ada.email, salary: 100, tax: 25, ssn: "123" };
    for (const field of denied) user[field] = null;
    const answer = await ask(query, claims);
    expect(answer, JSON.stringify(claims)).toMatchObject({
      data: { user },
      denied: denied.map((field) => `user.${field}`),
    });
    for (const field of Object.keys(user))
      expect(new RegExp(`\\b${field}\\b`).test(answer.sent), field).toBe(!denied.includes(field));
  }
});

it("follows @requires and interfaces itself, in a supergraph whose composer did not", async () => {
  const loosen = (sdl: string) => {
    const loose = sdl.replace(/(tax: Int.*) @scoped\(.*?\)/, "$1").replace(/(interface Doc[^}]*) @signedIn/, "$1");
    expect(loose).not.toMatch(/tax: Int.*@scoped|interface Doc[^}]*@signedIn/);
    return loose;
  };
  const { ask } = await serve({ auth: { ...auth, scopes_claim: "scp" } }, loosen);
  expect(await ask("{ user { tax } docs { body } }", undefined)).toEqual({
    data: { user: { tax: null }, docs: [{ body: null }, { body: "Poster text" }] },
    denied: ["user.tax", "docs.0.body"],
    sent: expect.not.stringMatching(/salary|Memo|docs ?\{(__typename )?body/),
  });
  expect((await ask("{ user { tax } }", { scope: "boss" })).denied).toEqual(["user.tax"]);
  expect((await ask("{ user { tax } }", { scp: "boss" })).data).toEqual({ user: { tax: 25 } });
});

it("follows @fromContext, hides a protected key, and warns when nobody can sign in", async () => {
  const sdl = fed2(`
    type Query { user: User }
    type User @key(fields: "id") @context(name: "user") { id: ID! currency: String @authenticated wallet: Wallet }
    type Wallet @key(fields: "id") {
      id: ID @authenticated
      balance(currency: String @fromContext(field: "$user { currency }")): String @authenticated
    }`);
  const otherSdl = fed2('type Wallet @key(fields: "id") { id: ID colour: String }');
  const own = await startSubgraph(sdl, { Query: { user: () => ({ id: "1", currency: "EUR", wallet: { id: "w" } }) } });
  const other = await startSubgraph(otherSdl, { Wallet: { colour: () => "red" } });
  const { supergraphSdl } = artifactOf({ own: sdl, other: otherSdl }, (name) => ({ own, other })[name].url);
  const artifact = supergraphSdl.replace(/(balance: .*) @authenticated/, "$1");
  expect(artifact).not.toBe(supergraphSdl);
  const gateway = await startGateway({ artifact });
  await gateway.waitForLog("AUTHENTICATION_MISSING");

  expect(await askerOf(gateway, [own, other])("{ user { wallet { id balance colour } } }", {})).toEqual({
    data: { user: { wallet: { id: null, balance: null, colour: "red" } } },
    denied: ["user.wallet.id", "user.wallet.balance"],
    sent: expect.not.stringMatching(/currency|balance/),
  });
});

it("refuses what it cannot enforce", async () => {
  const { supergraphSdl } = artifactOf({ a: fed2('type Query { a(b: Int): Int @policy(policies: [["admni"]]) }') });
  const gateway = await launchGateway({ artifact: supergraphSdl, config: { auth } });
  expect(await gateway.waitForLog("POLICY_UNDEFINED")).toMatchObject({
    msg: expect.stringContaining("admni"),
    help: expect.stringContaining("one named admin"),
  });

  const known = supergraphSdl.replace("admni", "admin");
  gateway.replaceArtifact(known.replace("b: Int", 'b: Int @policy(policies: [["admin"]])'));
  expect((await gateway.waitForLog("ENGINE_FEATURE_UNSUPPORTED")).msg).toContain("@policy on b");
  gateway.replaceArtifact(known.replace("policy/v0.1", "policy/v0.2"));
  expect((await gateway.waitForLog("ENGINE_FEATURE_UNSUPPORTED", 2)).msg).toContain("policy/v0.2");
  expect((await gateway.get("/health/ready")).status).toBe(503);

  const apollo = await launchGateway({ artifact: known, config: { auth }, engine: "apollo" });
  expect((await apollo.waitForLog("ENGINE_FEATURE_UNSUPPORTED")).help).toContain("compiled");
});
