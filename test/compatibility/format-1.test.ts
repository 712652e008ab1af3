import { createHash } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { readArtifact } from "../../src/index.js";
import { graphweldJson, repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf } from "../support/graph.js";
import { unwrap } from "../support/inputs.js";
import { startPlainService } from "../support/plain-service.js";
import { newKey } from "../support/store.js";
import { startSubgraph } from "../support/subgraph.js";

const fixtures = join(repositoryRoot, "test/fixtures/format-1");
const [FIRST, SECOND, KEY_ID] = ["c8ec0b55044b", "98b9cfea5802", "4cc9279d23cf7560"];
const open = async (name: string) => unwrap(await readArtifact(join(fixtures, name)));

function copyOfFixtures(files = {}) {
  const cwd = scratchFolder(files);
  cpSync(fixtures, cwd, { recursive: true });
  return cwd;
}

it("has the bytes that the first release wrote", () => {
  const hash = createHash("sha256");
  for (const file of globSync("**", { cwd: fixtures, dot: true }).sort())
    hash.update(readFileSync(join(fixtures, file)));
  expect(hash.digest("hex"), "Restore the fixtures from git. They are never regenerated.").toBe(
    "66b270c3dfd5e9ac0d9cfae34751b573824e446fc357273c06ae4b767d755a77",
  );
});

it("opens each artifact and channel", async () => {
  const names = ["supergraph.json", "translated.json", "supergraph.public.json", "store", "store#staging"];
  expect(await Promise.all(names.map(open))).toMatchObject([
    { version: FIRST, requires: [] },
    { version: "3e783318aad0", requires: ["translation"] },
    { version: "add40f56d914", contract: { name: "public" } },
    { version: FIRST },
    { version: SECOND },
  ]);
});

it("serves the signed store, the translation and the contract", async () => {
  const sdl = Object.fromEntries((await open("supergraph.json")).subgraphs.map(({ name, sdl }) => [name, sdl]));
  const users = await startSubgraph(sdl.users, { Query: { me: () => ({ id: "1", name: "Zoë" }) } });
  const orders = await startSubgraph(sdl.orders, { User: { orders: () => [{ total: 3 }] } });
  const profiles = await startPlainService(
    "type Query { profile(id: ID!): Profile } type Profile { id: ID! bio: String }",
    {
      profile: ({ id }) => ({ id, bio: `Customer ${id}` }),
    },
  );
  const serve = (args: string, more = {}) =>
    startGateway({
      cwd: copyOfFixtures(),
      config: { subgraphs: { users: { url: users.url }, orders: { url: orders.url }, ...more } },
      args: ["--artifact", ...args.split(" ")],
    });
  const [signed, translated, contract] = await Promise.all([
    serve("store --public-key release.pub"),
    serve("translated.json", { profiles: { url: profiles.url } }),
    serve("supergraph.public.json"),
  ]);
  expect(await signed.query("{ me { name orders { total } } }")).toEqual({
    data: { me: { name: "Zoë", orders: [{ total: 3 }] } },
  });
  expect(await translated.query("{ me { about } }")).toEqual({ data: { me: { about: "Customer 1" } } });
  expect(await contract.query("{ me { name } }")).toEqual({ data: { me: { name: "Zoë" } } });
  expect(await contract.query("{ me { email } }")).toMatchObject({
    errors: [{ extensions: { code: "GRAPHQL_VALIDATION_FAILED" } }],
  });
});

it("verifies the store, publishes onto it under the old approval, and rolls back into its history", async () => {
  const { subgraphs } = await open("store#staging");
  const next = artifactOf(Object.fromEntries(subgraphs.map(({ name, sdl }) => [name, sdl])));
  const { key, privatePem, publicPem } = await newKey();
  const cwd = copyOfFixtures({ "next.json": serializeArtifact(next), "new.key": privatePem, "new.pub": publicPem });
  const run = (line: string) => graphweldJson([...line.split(" "), "--store", "store"], { cwd });

  expect(await run("verify --public-key release.pub")).toMatchObject({ status: 0, version: FIRST, keyId: KEY_ID });
  const approved = { status: "approved", reason: "No client reads either field." };
  const published = await run("publish --artifact next.json --key new.key");
  expect(published).toMatchObject({ status: 0, sequence: 4, previous: FIRST });
  expect(published.changes.filter(({ criticality }) => criticality === "breaking")).toMatchObject([approved, approved]);
  expect(await run("rollback --key new.key --public-key release.pub")).toMatchObject({ status: 0, version: FIRST });

  const [verified, { channels }] = await Promise.all([run("verify --public-key new.pub"), run("versions")]);
  expect(verified).toMatchObject({ status: 0, sequence: 5, keyId: key.id });
  expect(channels[0].history.map(({ action, version }) => `${action} ${version}`)).toEqual([
    `publish ${FIRST}`,
    `promote ${SECOND}`,
    `rollback ${FIRST}`,
    `publish ${next.version}`,
    `rollback ${FIRST}`,
  ]);
});
