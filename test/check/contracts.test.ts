import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { readArtifact } from "../../src/artifact/read.js";
import { readApprovals } from "../../src/check/approvals/folder.js";
import { check } from "../../src/check/check.js";
import { composeOnce } from "../../src/cli/compose.js";
import { renderJson } from "../../src/cli/output/json.js";
import { loaderFor } from "../../src/cli/project-loader.js";
import { promote, publish } from "../../src/release/release.js";
import { gitRepository } from "../support/git.js";
import { fed2, projectFiles } from "../support/graph.js";

const PUBLIC = '@tag(name: "public")';
const sdl = fed2(`type Query {
  name: String ${PUBLIC}
  price: Int ${PUBLIC}
  cost: Int @tag(name: "internal")
}`);
const untagged = sdl.replace(`Int ${PUBLIC}`, "Int");
const subgraphs = projectFiles({ a: sdl })["subgraphs.yaml"];
const both = `${subgraphs}contracts:\n  public: { include: public }\n  partner: { exclude: [internal] }\n`;

function shop() {
  const repository = gitRepository({ "subgraphs.yaml": both, "a.graphql": sdl });
  const at = (name) => join(repository.cwd, name);
  const config = at("subgraphs.yaml");
  return {
    ...repository,
    at,
    compose: async ({ out = at("graph.json"), ...flags } = {}) =>
      composeOnce((await loaderFor({ config, ...flags })).value, out),
    check: (options = {}) => check({ config, base: "main", ...options }),
  };
}

const changesIn = ({ value }) =>
  value.changes.map(({ contract, code, coordinate, status }) => `${contract} ${code} ${coordinate} ${status}`);

it("writes each contract beside the artifact, all or nothing, and tells of a stale one", async () => {
  const { at, compose, write, cwd } = shop();
  mkdirSync(at("graph.public.json"));
  expect((await compose()).diagnostics[0].code).toBe("FILE_UNWRITABLE");
  expect(readdirSync(cwd).filter((name) => name.includes(".json"))).toEqual(["graph.public.json"]);
  rmSync(at("graph.public.json"), { recursive: true });

  expect((await compose()).data.contracts.map(({ name }) => name)).toEqual(["partner", "public"]);
  expect(existsSync(at("graph.partner.json"))).toBe(true);
  const whole = readFileSync(at("graph.json"), "utf8");
  write({ "subgraphs.yaml": subgraphs });
  expect((await compose()).diagnostics.map(({ code }) => code)).toEqual(Array(2).fill("CONTRACT_ARTIFACT_STALE"));
  expect(readFileSync(at("graph.json"), "utf8")).toBe(whole);
});

it("says which contract a removed tag breaks, against any kind of base", async () => {
  const { at, compose, check, write } = shop();
  await compose();
  write({ "a.graphql": untagged });
  const expected = ["public FIELD_REMOVED Query.price failing"];
  const checked = await check();
  expect(changesIn(checked)).toEqual(expected);
  expect(JSON.parse(renderJson({ ...checked, changes: checked.value.changes })).changes[0]).toMatchObject({
    contract: "public",
    message: expect.stringMatching(/^In contract public: .*because Query.price is no longer tagged public in a\.$/),
    locations: expect.arrayContaining([expect.objectContaining({ line: 3, column: 14 })]),
  });

  const subgraph = [{ name: "a", value: at("a.graphql") }];
  for (const base of [at("graph.json"), at("graph.public.json")]) {
    expect(changesIn(await check({ base }))).toEqual(expected);
    expect(changesIn(await check({ base, subgraph }))).toEqual(expected);
  }
  await compose({ base: at("graph.public.json"), subgraph, out: at("next.json") });
  expect((await readArtifact(at("next.json"))).value.supergraphSdl).toMatch(/price: Int @inaccessible/);
  rmSync(at("graph.public.json"));
  expect(changesIn(await check({ base: at("graph.json") }))).toEqual(expected);
});

it("lists once a change that breaks everything", async () => {
  const { check, write } = shop();
  write({ "a.graphql": sdl.replace(/price.*/, "") });
  expect((await check()).value.changes).toMatchObject([{ code: "FIELD_REMOVED", contracts: ["partner", "public"] }]);
});

it("reports contracts that come and go, and what a new filter shows", async () => {
  const { check, write } = shop();
  write({
    "subgraphs.yaml": both.replace("partner", "staff").replace("include: public", "include: [public, internal]"),
  });
  expect(changesIn(await check())).toEqual([
    "partner CONTRACT_REMOVED partner failing",
    "public CONTRACT_ELEMENT_EXPOSED Query.cost passing",
    "public FIELD_ADDED Query.cost passing",
    "staff CONTRACT_ADDED staff passing",
  ]);
});

it("counts only a contract's own operations, and approves a change for that contract alone", async () => {
  const { at, check, write } = shop();
  write({ "a.graphql": untagged, "staff.graphql": "query Staff { price cost }", "web.graphql": "query Web { price }" });
  const unused = await check({ operations: [at("staff.graphql")], allowUnused: true });
  expect(changesIn(unused)).toEqual(["public FIELD_REMOVED Query.price unused"]);
  expect((await check({ operations: [at("web.graphql")] })).diagnostics).toMatchObject([
    { code: "OPERATION_BROKEN", message: expect.stringMatching(/^In contract public: The query Web/) },
  ]);

  expect((await check({ approve: true, reason: "Unused." })).value.passed).toBe(true);
  write({ "a.graphql": sdl.replace(/price.*/, "") });
  expect(changesIn(await check())).toEqual(["undefined FIELD_REMOVED Query.price failing"]);
});

it("keeps a channel to its contract unless forced, and releases what check approved", async () => {
  const { at, compose, check, write } = shop();
  const to = (channel, more = {}) => ({
    store: at("store"),
    channel,
    keys: [],
    publicKeys: [],
    approvals: [],
    force: false,
    ...more,
  });
  const release = async (file, request) => {
    const { value: artifact } = await readArtifact(at(file));
    return publish(request, { artifact, text: serializeArtifact(artifact) });
  };
  const mismatch = { diagnostics: [{ code: "CHANNEL_CONTRACT_MISMATCH" }] };
  await compose();
  await release("graph.public.json", to("public"));
  await release("graph.json", to("production"));
  expect(await release("graph.partner.json", to("public"))).toMatchObject({ ok: false, ...mismatch });
  expect(await promote(to("public"), "production")).toMatchObject({ ok: false, ...mismatch });

  write({ "a.graphql": untagged });
  await compose();
  expect((await release("graph.public.json", to("public"))).value.result).toBe("refused");
  await check({ approve: true, reason: "Unused." });
  const { value: approvals } = await readApprovals(at("graphweld-approvals"));
  expect((await release("graph.public.json", to("public", { approvals }))).value.result).toBe("moved");
  expect((await release("graph.json", to("public", { force: true }))).value.after.history.at(-1).forced).toBe(true);
});
