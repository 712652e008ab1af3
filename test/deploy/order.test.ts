// Holds docs/deploying.md to what releases and a gateway do at each step of adding, removing and moving a field.
import { expect, it } from "vitest";
import { rollBack } from "../../src/release/release.js";
import { startGateway } from "../support/gateway.js";
import { artifactOf, fed2 } from "../support/graph.js";
import { scratchStore } from "../support/store.js";
import { startSubgraph } from "../support/subgraph.js";

const users = (fields = "") => fed2(`type Query { me: User } type User @key(fields: "id") { id: ID! ${fields} }`);
const profiles = (fields = "") => fed2(`type User @key(fields: "id") { id: ID! bio: String ${fields} }`);
const CITY = "city: String";
const graph = (inUsers = "", inProfiles = "", urlOf?) =>
  artifactOf({ users: users(inUsers), profiles: profiles(inProfiles) }, urlOf);

/** The result, then each change with its criticality. */
const verdictOf = ({ value }) => [value.result, ...value.changes.map((one) => `${one.code} ${one.criticality}`)];

async function channelAt(first) {
  const store = scratchStore();
  await store.publish(first);
  return {
    publish: async (artifact, more?) => verdictOf(await store.publish(artifact, more)),
    rollBack: async () => verdictOf(await rollBack(store.request(), undefined)),
  };
}

it("adds a field without approval, and takes it away again only by a rollback", async () => {
  const channel = await channelAt(graph());
  expect(await channel.publish(graph(CITY))).toEqual(["moved", "FIELD_ADDED safe"]);
  expect(await channel.publish(graph())).toEqual(["refused", "FIELD_REMOVED breaking"]);
  expect(await channel.rollBack()).toEqual(["moved", "FIELD_REMOVED breaking"]);
});

it.each([
  ["deleting", ""],
  ["hiding", `${CITY} @inaccessible`],
])("needs an approval for %s a field, and again after a rollback", async (_, removed) => {
  const approvals = [{ code: "FIELD_REMOVED", coordinate: "User.city", reason: "Unused." }];
  const channel = await channelAt(graph(CITY));
  expect(await channel.publish(graph(`${CITY} @deprecated`))).toEqual(["moved", "FIELD_DEPRECATED safe"]);
  expect(await channel.publish(graph(removed))).toEqual(["refused", "FIELD_REMOVED breaking"]);
  expect(await channel.publish(graph(removed), { approvals })).toContain("moved");
  expect(await channel.rollBack()).toContain("moved");
  expect(await channel.publish(graph(removed))).toContain("refused");
});

it("deletes a hidden field without another approval", async () => {
  const channel = await channelAt(graph(`${CITY} @inaccessible`));
  expect(await channel.publish(graph())).toEqual(["moved"]);
});

it("moves a field without approval, and a rollback needs the old subgraph to have it still", async () => {
  const resolvers = { Query: { me: () => ({ id: "1", city: "from users" }) } };
  const running = {
    users: await startSubgraph(users(CITY), resolvers),
    profiles: await startSubgraph(profiles(CITY), { User: { city: () => "from profiles" } }),
  };
  const at = (inUsers: string, inProfiles: string) => graph(inUsers, inProfiles, (name) => running[name].url);
  const override = (label = "") => `${CITY} @override(from: "users"${label && `, label: "${label}"`})`;
  expect(() => at(CITY, CITY)).toThrow(/shareable/);

  const before = at(CITY, "");
  const atOnce = await channelAt(before);
  expect(await atOnce.publish(at(CITY, override()))).toEqual(["moved", "FIELD_OWNER_CHANGED dangerous"]);

  const channel = await channelAt(before);
  const gateway = await startGateway({ artifact: before });
  async function cityAt(artifact) {
    gateway.replaceArtifact(artifact);
    await gateway.waitForVersion(artifact);
    const { data, errors } = await gateway.query("{ me { city } }");
    return errors ? "an error" : data.me.city;
  }
  for (const [artifact, city, ...changes] of [
    [
      at(CITY, override("percent(0)")),
      "from users",
      "FIELD_OWNER_CHANGED dangerous",
      "OVERRIDE_LABEL_CHANGED dangerous",
    ],
    [at(CITY, override("percent(100)")), "from profiles", "OVERRIDE_LABEL_CHANGED dangerous"],
    [at(CITY, override()), "from profiles", "FIELD_OWNER_CHANGED safe", "OVERRIDE_LABEL_CHANGED dangerous"],
    [at("", override()), "from profiles"],
    [at("", CITY), "from profiles"],
  ]) {
    expect((await channel.publish(artifact)).sort()).toEqual([...changes, "moved"]);
    expect(await cityAt(artifact)).toBe(city);
  }
  expect(await cityAt(before)).toBe("from users");

  const withoutCity = await startSubgraph(users(), resolvers);
  running.users.respondWith(async (response, { query }) => {
    const answer = await fetch(withoutCity.url, { method: "POST", body: JSON.stringify({ query }) });
    response.writeHead(200, { "content-type": "application/json" }).end(await answer.text());
  });
  expect(await cityAt(at("", CITY))).toBe("from profiles");
  expect(await cityAt(before)).toBe("an error");
});
