import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { bin, graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { gitRepository } from "../support/git.js";
import { artifactOf, projectFiles } from "../support/graph.js";
import { httpServer } from "../support/inputs.js";
import { newKey, scratchStore } from "../support/store.js";

const [wide, narrow] = [{ a: "type Query { a: Int b: Int }" }, { a: "type Query { a: Int }" }];

it("goes from a key to a signed release, an approved breaking change and a rollback", async () => {
  const repository = gitRepository({
    ...projectFiles(narrow),
    "wide.json": serializeArtifact(artifactOf(wide)),
    "supergraph.json": serializeArtifact(artifactOf(narrow)),
  });
  const { cwd } = repository;
  const { keyId } = await graphweldJson(["keygen", "--out", "keys/release"], { cwd });
  expect(statSync(join(cwd, "keys/release.key")).mode & 0o777).toBe(0o600);
  expect((await graphweld(["keygen", "--out", "keys/release"], { cwd })).status).toBe(2);
  for (const nameless of ["", "keys/"])
    expect((await graphweld(["keygen", "--out", nameless], { cwd })).status).toBe(2);

  const env = {
    ...repository.env,
    GITHUB_ACTOR: "ada",
    GRAPHWELD_KEY: readFileSync(join(cwd, "keys/release.key"), "utf8"),
  };
  const run = (...args) => graphweldJson(args, { cwd, env });
  expect(await run("publish", "--store", "store", "--artifact", "wide.json")).toMatchObject({ status: 0, sequence: 1 });
  expect((await run("publish", "--store", "store", "--channel", "staging")).status).toBe(0);

  const promote = ["promote", "--store", "store", "--from", "staging", "--to", "production"];
  expect(await run(...promote)).toMatchObject({ status: 1, changed: false, changes: [{ code: "FIELD_REMOVED" }] });
  expect((await run("check", "--base", "store#production", "--approve", "--reason", "Unused.")).status).toBe(0);
  expect(await run(...promote)).toMatchObject({ status: 0, changed: true, version: artifactOf(narrow).version });
  expect(await run("rollback", "--store", "store")).toMatchObject({
    status: 0,
    sequence: 3,
    changes: [{ code: "FIELD_ADDED" }],
  });

  expect(await run("verify", "--artifact", "store", "--public-key", "keys/release.pub")).toMatchObject({
    status: 0,
    keyId,
    version: artifactOf(wide).version,
  });
  expect((await run("verify", "--public-key", "keys/release.pub")).status).toBe(1);
  const commit = repository.git("rev-parse", "--short=12", "HEAD");
  expect((await graphweld(["versions", "--store", "store"], { cwd })).stdout).toMatch(
    new RegExp(
      `^production: \\w+, signed by ${keyId}\n  3 .* rollback +${commit}  ada\n  2 .* promote from staging .*\n  1 .*\n\nstaging:`,
    ),
  );
});

it("reads a store at a URL, with its query, wherever a graph is taken", async () => {
  const { publish, path } = scratchStore();
  await publish(artifactOf(wide));
  await publish(artifactOf(narrow), { channel: "staging" });
  const { origin } = new URL(
    await httpServer((request, response) => {
      const [, file] = /^\/graph\/(.*\.json)\?token=1$/.exec(request.url) ?? [];
      if (file && statSync(path(file), { throwIfNoEntry: false })) response.end(readFileSync(path(file)));
      else response.writeHead(file ? 404 : 403).end();
    }),
  );
  const cwd = scratchFolder();
  expect(
    await graphweldJson(["diff", `${origin}/graph?token=1`, `${origin}/graph/?token=1#staging`], { cwd }),
  ).toMatchObject({
    status: 1,
    new: { name: `${origin}/graph/#staging` },
    changes: [{ coordinate: "Query.b" }],
  });
  const missing = await graphweldJson(["print", "api", "--artifact", `${origin}/graph?token=1#nope`], { cwd });
  expect(missing).toMatchObject({ status: 2, diagnostics: [{ code: "CHANNEL_NOT_FOUND" }] });
});

it("leaves the store as it was when a write fails halfway", async () => {
  const { publish, store, channel, path } = scratchStore();
  await publish(artifactOf(narrow));
  const cwd = scratchFolder({ "supergraph.json": serializeArtifact(artifactOf(wide)) });
  // The limit on a file's size stands in for a full disk.
  const limited = spawnSync(
    "sh",
    ["-c", 'trap "" XFSZ; ulimit -f 1; exec "$@"', "sh", process.execPath, bin, "publish", "--store", store],
    { cwd, encoding: "utf8" },
  );
  expect([limited.status, limited.stderr]).toEqual([2, expect.stringContaining("No channel has moved.")]);
  expect([channel().sequence, readdirSync(path("artifacts")).length, readdirSync(store).sort()]).toEqual([
    1,
    1,
    [".sequences.json", "artifacts", "channels"],
  ]);
  expect((await graphweld(["publish", "--store", store], { cwd })).status).toBe(0);
});

it("says what to type after a #channel in --store, --store for --artifact, or no compose", async () => {
  const cwd = scratchFolder({ "a.json": serializeArtifact(artifactOf(wide)) });
  const runs = await Promise.all(
    [
      ["publish", "--artifact", "a.json", "--store", "store#staging"],
      ["prune", "--store", "store#staging"],
      ["serve", "--store", "store"],
      ["publish", "--store", "store"],
      ["verify"],
    ].map((args) => graphweldJson(args, { cwd })),
  );
  expect(
    runs.map(({ status, diagnostics: [{ help }] }) => [
      status,
      /--channel|graphweld compose|--artifact/.exec(help)?.[0],
    ]),
  ).toEqual([
    [2, "--channel"],
    [2, "--channel"],
    [2, "--artifact"],
    [2, "graphweld compose"],
    [2, "graphweld compose"],
  ]);
  expect(readdirSync(cwd)).toEqual(["a.json"]);
});

it("moves a signed channel without a key only when told to", async () => {
  const { key, privatePem } = await newKey();
  const { store, publish, channel } = scratchStore();
  for (const graph of [narrow, wide]) await publish(artifactOf(graph), { keys: [key] });
  const cwd = scratchFolder({ "release.key": privatePem });
  const rollback = (flags, env = {}) => graphweldJson(["rollback", "--store", store, ...flags], { cwd, env });

  expect(await rollback([])).toMatchObject({
    status: 2,
    diagnostics: [{ code: "CHANNEL_UNSIGNED", help: expect.stringContaining("--unsigned") }],
  });
  expect((await rollback(["--unsigned", "--key", "release.key"])).status).toBe(2);
  expect(channel().sequence).toBe(2);

  expect(await rollback(["--unsigned"], { GRAPHWELD_KEY: "release.key" })).toMatchObject({
    status: 0,
    diagnostics: [{ code: "CHANNEL_UNSIGNED", severity: "warning" }],
  });
  expect(channel()).toMatchObject({ sequence: 3, version: artifactOf(narrow).version, signatures: [] });
});

it("lists a store whose folder has a # in its name, as the commands that write it do", async () => {
  const cwd = scratchFolder();
  const { publish } = scratchStore(join(cwd, "build#12"));
  for (const channel of ["production", "staging"]) await publish(artifactOf(wide), { channel });
  const channelsOf = async (store) =>
    (await graphweldJson(["versions", "--store", store], { cwd })).channels.map(({ name }) => name);
  expect(await channelsOf("build#12")).toEqual(["production", "staging"]);
  expect(await channelsOf("build#12#staging")).toEqual(["staging"]);
});
