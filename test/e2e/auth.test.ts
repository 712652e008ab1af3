import { expect, it } from "vitest";
import { graphweld } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { bearer, issuerKey, sign, startJwks } from "../support/identity.js";
import { startSubgraph } from "../support/subgraph.js";

async function serve(auth: object, engine?: string) {
  const sdl = fed2("type Query { news: Int login: Int secret: Int } type Mutation { login: Int erase: Int }");
  const users = await startSubgraph(sdl);
  const gateway = await startGateway({
    artifact: artifactOf({ users: sdl }, () => users.url),
    config: { auth },
    engine,
  });
  return { users, gateway, ask: (query: string, headers = {}) => gateway.post({ query }, { headers }) };
}

it.each(["compiled", "apollo"])("keeps strangers to public fields and passes claims on, on %s", async (engine) => {
  const { users, gateway, ask } = await serve(
    {
      jwt: { secret: "hunter2" },
      require: true,
      public_fields: ["Mutation.login", "Query.news"],
      claim_headers: { "x-user": "sub", "x-roles": "https://example.com/roles", "x-org": "org.id" },
      claims_header: "x-claims",
    },
    engine,
  );
  const claims = { sub: "Zoë\r\nx-admin: 1", "https://example.com/roles": ["a", "b"], org: { id: 7 } };
  const token = await sign(claims, Buffer.from("hunter2"));

  for (const query of [
    "{ secret }",
    "{ login }",
    "query news { news: secret } # news",
    "{ news secret @skip(if: true) }",
    "{ news ...A } fragment A on Query { ... { secret } }",
    "mutation login { login erase }",
    "{ news __schema { types { name } } }",
    "{ __typename }",
  ]) {
    const response = await ask(query);
    expect([response.status, response.headers.get("www-authenticate")], query).toEqual([401, "Bearer"]);
    expect((await response.json()).errors).toMatchObject([{ extensions: { code: "UNAUTHENTICATED" } }]);
  }
  const second = { query: "mutation A { login } mutation B { erase }", operationName: "B" };
  expect((await gateway.post(second)).status).toBe(401);
  const forged = await ask("{ news }", bearer(await sign(claims)));
  expect([forged.status, forged.headers.get("www-authenticate")]).toEqual([
    401,
    `Bearer error="invalid_token", error_description="The token's signature is not valid."`,
  ]);
  expect(users.received).toEqual([]);

  const login = await ask("mutation { __typename in: login }", { "x-user": "root" });
  expect(await login.json()).toEqual({ data: { __typename: "Mutation", in: null } });
  expect(users.received[0].headers).not.toHaveProperty("x-user");

  expect(await (await ask("{ secret }", bearer(token))).json()).toEqual({ data: { secret: null } });
  const { headers } = users.received[1];
  expect(headers).toMatchObject({ "x-user": "Zo%C3%AB%0D%0Ax-admin: 1", "x-roles": '["a","b"]', "x-org": "7" });
  expect(JSON.parse(headers["x-claims"])).toEqual(claims);
  expect((await ask("{ secret }")).status).toBe(401);

  expect(gateway.logs("JWT_SECRET_SHORT")).toMatchObject([{ level: "warn" }]);
  for (const secret of ["hunter2", token]) expect(gateway.output.stdout + gateway.output.stderr).not.toContain(secret);
});

it("starts while the JWKS is down, shuts strangers out of everything, and stops cleanly", async () => {
  const key = issuerKey("1");
  const jwks = await startJwks(502);
  const { gateway, ask } = await serve({ jwt: { jwks_url: jwks.url, jwks_cooldown: "10ms" }, require: true });
  const headers = bearer(await key.sign({}));

  expect((await ask("{ secre }")).status).toBe(401);
  expect((await ask("{ secret }", headers)).status).toBe(503);
  await gateway.waitForLog("JWKS_UNAVAILABLE");
  jwks.answer = [key];
  await expect.poll(async () => (await ask("{ secret }", headers)).status).toBe(200);

  gateway.child.kill("SIGTERM");
  expect(await gateway.exited).toBe(0);
});

it.each([
  [
    `jwt: { secret: hunter2, jwks_url: "http://127.0.0.1:1/" }
  public_fields: [login]
  claim_headers: { host: sub }
  policies: { admin: { claim: role } }`,
    [
      "auth.jwt has secret and jwks_url, and takes only one.",
      "must be a root field with its type, such as Mutation.login.",
      "is a header that describes the request itself.",
      "auth.policies.admin needs equals, includes or one_of.",
    ],
  ],
  ["jwt: { secret: hunter2, algorithms: [RS256] }", ["auth.jwt.algorithms has RS256", "gateway.yaml"]],
  ["require: true", ["auth.require is on, but nothing tells the gateway who a client is."]],
])("refuses to start on a faulty auth section, and shows no secret (%#)", async (auth, messages) => {
  const cwd = scratchFolder({ "gateway.yaml": `auth:\n  ${auth}\n` });
  const { status, stdout, stderr } = await graphweld(["serve", "--port", "0"], { cwd });
  for (const message of messages) expect(stdout + stderr).toContain(message);
  expect(stdout + stderr).not.toContain("hunter2");
  expect(status).toBe(2);
});
