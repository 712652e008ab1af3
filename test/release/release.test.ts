import { verify } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { identify, serializeArtifact } from "../../src/artifact/artifact.js";
import { fileReader } from "../../src/artifact/files.js";
import { readCurrent } from "../../src/artifact/store/read-store.js";
import { readCandidate } from "../../src/release/candidate.js";
import { prune } from "../../src/release/inventory.js";
import { promote, publish, rollBack } from "../../src/release/release.js";
import { artifactOf } from "../support/graph.js";
import { placesOf, unwrap } from "../support/inputs.js";
import { newKey, scratchStore } from "../support/store.js";

/** Each adds a field to the one before. */
const versions = [1, 2, 3, 4].map((count) =>
  artifactOf({ a: `type Query { ${["a", "b", "c", "d"].slice(0, count).map((name) => `${name}: Int`)} }` }),
);
const [one, two, three, four] = versions;
const numberOf = ({ version }) => versions.findIndex((artifact) => artifact.version === version) + 1;
const served = (store, keys, name = "production") => readCurrent(store, name, { read: fileReader(), publicKeys: keys });

it("records each release, and changes nothing for the current version", async () => {
  const { publish, channel, path } = scratchStore();
  await publish(one, { commit: "abc", author: "Ada" });
  await publish(two);
  const before = readFileSync(path("channels/production.json"), "utf8");
  expect(unwrap(await publish(two, { author: "Grace" })).result).toBe("unchanged");
  expect(readFileSync(path("channels/production.json"), "utf8")).toBe(before);
  expect(channel()).toMatchObject({
    name: "production",
    sequence: 2,
    digest: two.digest,
    history: [
      {
        sequence: 1,
        version: one.version,
        action: "publish",
        commit: "abc",
        author: "Ada",
        time: expect.stringMatching(/Z$/),
      },
      { previous: 1 },
    ],
  });
});

it("refuses a breaking change, to publish and to promote, unless it is approved or forced", async () => {
  const { publish, request, channel, path } = scratchStore();
  await publish(three);
  expect(unwrap(await publish(two))).toMatchObject({
    result: "refused",
    changes: [{ coordinate: "Query.c", status: "failing" }],
  });
  expect(readdirSync(path("artifacts"))).toEqual([`${three.version}.json`]);

  await publish(two, { channel: "staging", commit: "abc" });
  expect(unwrap(await promote(request(), "staging")).result).toBe("refused");
  const approvals = [{ code: "FIELD_REMOVED", coordinate: "Query.c", reason: "Unused." }];
  expect(unwrap(await promote(request({ approvals }), "staging")).result).toBe("moved");
  expect(unwrap(await publish(one, { approvals })).result).toBe("refused");
  expect(placesOf(await publish(one, { force: true }))).toEqual(["RELEASE_FORCED"]);
  expect(channel().history.slice(1)).toMatchObject([
    { action: "promote", from: "staging", commit: "abc" },
    { forced: true },
  ]);
});

it("refuses when the channel is not where it is expected", async () => {
  const { publish, channel } = scratchStore();
  expect(placesOf(await publish(one, { expect: two.version }))).toEqual(["CHANNEL_MOVED"]);
  await publish(one, { expect: "none" });
  for (const expected of ["none", "", two.version])
    expect(placesOf(await publish(three, { expect: expected }))).toEqual(["CHANNEL_MOVED"]);
  await publish(two, { expect: one.version });
  expect(channel().history.map(numberOf)).toEqual([1, 2]);
});

it("goes further back with each rollback, and never to a version that was rolled back", async () => {
  const { publish, request, channel } = scratchStore();
  for (const artifact of [one, two, three]) await publish(artifact);
  expect(unwrap(await rollBack(request(), undefined)).changes).toMatchObject([
    { code: "FIELD_REMOVED", status: "passing" },
  ]);
  await publish(four);
  await rollBack(request(), undefined);
  await rollBack(request(), undefined);
  expect(placesOf(await rollBack(request(), undefined))).toEqual(["NOTHING_TO_ROLL_BACK_TO"]);
  await rollBack(request(), three.version.slice(0, 6));
  await rollBack(request(), undefined);
  expect(channel().history.map(numberOf)).toEqual([1, 2, 3, 2, 4, 2, 1, 3, 2]);
  expect(channel().sequence).toBe(9);
  expect(placesOf(await rollBack(request(), "../../x"))).toEqual(["NOTHING_TO_ROLL_BACK_TO"]);
});

it("recovers from a damaged artifact, a damaged channel and an old channel file", async () => {
  const { publish, request, channel, path, store } = scratchStore();
  await publish(one);
  const old = readFileSync(path("channels/production.json"));
  await publish(two);
  writeFileSync(path(`artifacts/${two.version}.json`), "{");
  expect(placesOf(await publish(three))).toEqual(["RELEASE_NOT_COMPARED"]);
  expect(placesOf(await rollBack(request(), undefined))).toEqual(["ARTIFACT_CORRUPT"]);
  await publish(two, { channel: "staging" });
  expect((await rollBack(request(), undefined)).ok).toBe(true);

  writeFileSync(path("channels/production.json"), old);
  expect(placesOf(await publish(two))).toEqual(["CHANNEL_REWOUND"]);
  expect(channel().sequence).toBe(5);

  writeFileSync(path("channels/production.json"), "");
  expect([(await publish(three)).ok, (await prune(store, 0, false)).ok]).toEqual([false, false]);
  await publish(three, { force: true });
  expect(channel()).toMatchObject({ sequence: 6, version: three.version });
});

it("stores the keys of an artifact that it does not know, and wraps plain SDL", async () => {
  const { request, path, store } = scratchStore();
  const content = { ...one, later: { key: 1 } };
  for (const [name, text] of Object.entries({
    "newer.json": serializeArtifact({ ...content, ...identify(content) }),
    "plain.graphql": two.supergraphSdl,
  })) {
    writeFileSync(`${store}-${name}`, text);
    const candidate = unwrap(await readCandidate(`${store}-${name}`));
    await publish(request(), candidate);
    expect(unwrap(await served(store, [])).artifact).toEqual(candidate.artifact);
  }
  expect(readdirSync(path("artifacts"))).toHaveLength(2);
});

it("prunes only what no channel, and no rollback within reach, needs", async () => {
  const { publish, request, store, path } = scratchStore();
  const keys = [(await newKey()).key];
  for (const artifact of versions) await publish(artifact, { keys });
  await publish(one, { channel: "old" });
  writeFileSync(path("artifacts/README.md"), "");
  await rollBack(request({ keys }), undefined);
  expect(unwrap(await prune(store, 1, false)).removed).toEqual([]);
  expect(unwrap(await prune(store, 0, true)).removed.toSorted()).toEqual([two.version, four.version].sort());
  expect(readdirSync(path("artifacts"))).toHaveLength(9);
  await prune(store, 0, false);
  expect(readdirSync(path("artifacts"))).toHaveLength(5);
  expect(placesOf(await rollBack(request(), undefined))).toEqual(["ARTIFACT_NOT_STORED"]);
});

it.each(["../x", "a/b", "a\\b", "..", ".hidden", "a..b", "a%2fb", "a\n", "", "x".repeat(65)])(
  "refuses the channel %j",
  async (name) => {
    const { request, store } = scratchStore();
    expect(placesOf(await promote(request(), name))).toEqual(["CHANNEL_NAME_INVALID"]);
    expect(existsSync(store)).toBe(false);
  },
);

describe("signatures", () => {
  it("cover the artifact's bytes, and the channel with its name and sequence", async () => {
    const { publish, channel, path, store } = scratchStore();
    const [{ key, publicPem }, other] = [await newKey(), await newKey()];
    await publish(one, { keys: [key], channel: "staging" });
    await publish(one, { keys: [key] });
    const [file, channelFile] = [path(`artifacts/${one.version}.json`), path("channels/production.json")];
    const [{ signature }] = JSON.parse(readFileSync(`${file}.sig`, "utf8"));
    expect(verify(null, readFileSync(file), publicPem, Buffer.from(signature, "base64"))).toBe(true);
    expect(unwrap(await served(store, [other.key, key])).signer).toBe(key.id);
    expect(placesOf(await served(store, [other.key]))).toEqual(["SIGNATURE_UNTRUSTED"]);

    const good = channel();
    const edits = [
      [channelFile, JSON.stringify({ ...good, sequence: 9 }), "SIGNATURE_INVALID"],
      [channelFile, JSON.stringify({ ...good, extra: 1 }), "SIGNATURE_INVALID"],
      [channelFile, JSON.stringify({ ...good, signatures: [] }), "SIGNATURE_MISSING"],
      [channelFile, JSON.stringify({ ...good, version: "../../etc/xy" }), "CHANNEL_CORRUPT"],
      [channelFile, JSON.stringify(channel("staging")), "CHANNEL_MISMATCH"],
      [channelFile, JSON.stringify({ ...channel("staging"), name: "production" }), "SIGNATURE_INVALID"],
      [file, serializeArtifact(two), "SIGNATURE_INVALID"],
      [`${file}.sig`, "[]", "SIGNATURE_MISSING"],
      [`${file}.sig`, JSON.stringify([{ keyId: key.id, signature: "!" }]), "SIGNATURE_INVALID"],
    ];
    for (const [target, content, code] of edits) {
      const original = readFileSync(target);
      writeFileSync(target, content);
      expect(placesOf(await served(store, [key])), content).toEqual([code]);
      writeFileSync(target, original);
    }

    await publish(two, { keys: [key], channel: "staging" });
    for (const suffix of ["", ".sig"]) copyFileSync(path(`artifacts/${two.version}.json${suffix}`), file + suffix);
    expect(placesOf(await served(store, [key]))).toEqual(["ARTIFACT_DIGEST_MISMATCH"]);
    await publish(one, { keys: [key] });
    expect((await served(store, [key])).ok).toBe(true);
  });

  it("rotate: a new key joins the old one, and can take over its history", async () => {
    const { publish, request, channel, store } = scratchStore();
    const [old, next] = [(await newKey()).key, (await newKey()).key];
    for (const artifact of [one, two]) await publish(artifact, { keys: [old] });
    await publish(two, { keys: [next] });
    expect([channel().sequence, (await served(store, [old])).ok, (await served(store, [next])).ok]).toEqual([
      2,
      true,
      true,
    ]);

    expect(placesOf(await rollBack(request({ keys: [next] }), undefined))).toEqual(["SIGNATURE_UNTRUSTED"]);
    await rollBack(request({ keys: [next], publicKeys: [old] }), undefined);
    expect(numberOf(unwrap(await served(store, [next])).artifact)).toBe(1);
  });

  it("still hold after a copy in another layout is published, whatever its key", async () => {
    const { store, request, path } = scratchStore();
    const [live, other] = [(await newKey()).key, (await newKey()).key];
    const [first, compact] = [serializeArtifact(one), JSON.stringify(one)];
    await publish(request({ keys: [live] }), { artifact: one, text: first });
    await publish(request({ keys: [live, other] }), { artifact: one, text: first });
    for (const key of [(await newKey()).key, other]) {
      await publish(request({ keys: [key], channel: "staging" }), { artifact: one, text: compact });
      expect(placesOf(await served(store, [live]))).toEqual([]);
      expect(placesOf(await served(store, [key], "staging"))).toEqual([]);
    }

    writeFileSync(path(`artifacts/${one.version}.json`), compact);
    await publish(request({ keys: [live] }), { artifact: one, text: first });
    expect(placesOf(await served(store, [other]))).toEqual([]);
  });

  it.each([
    ["a number past any double", "1e999"],
    ["endless nesting", "[".repeat(100_000) + "]".repeat(100_000)],
  ])("cannot cover a channel with %s, which counts as damaged", async (_, value) => {
    const { publish, request, path, store } = scratchStore();
    const keys = [(await newKey()).key];
    for (const artifact of [one, two]) await publish(artifact, { keys });
    const file = path("channels/production.json");
    writeFileSync(file, readFileSync(file, "utf8").replace("{", `{"later":${value},`));
    expect(placesOf(await served(store, keys))).toEqual(["CHANNEL_CORRUPT"]);
    expect(placesOf(await rollBack(request({ keys }), undefined))).toEqual(["CHANNEL_CORRUPT"]);
  });

  it("are not dropped in silence when --force replaces a damaged channel", async () => {
    const { publish, path } = scratchStore();
    const keys = [(await newKey()).key];
    const forced = async (options) => {
      writeFileSync(path("channels/production.json"), "{");
      return (await publish(two, { force: true, ...options })).diagnostics.map(({ code }) => code);
    };
    await publish(one, { keys });
    expect(await forced({ keys })).not.toContain("CHANNEL_UNSIGNED");
    expect(await forced()).toContain("CHANNEL_UNSIGNED");
  });

  it("are not lost for want of a key", async () => {
    const { publish, request, path } = scratchStore();
    const keys = [(await newKey()).key];
    for (const artifact of [one, two]) await publish(artifact, { keys });
    await publish(three, { channel: "staging" });
    const state = () => [readdirSync(path(), { recursive: true }), readFileSync(path("channels/production.json"))];
    const before = state();

    for (const attempt of [
      () => publish(four),
      () => publish(one, { force: true }),
      () => promote(request(), "staging"),
      () => rollBack(request(), undefined),
    ]) {
      expect(await attempt()).toMatchObject({ ok: false, diagnostics: [{ code: "CHANNEL_UNSIGNED" }] });
    }
    expect(unwrap(await publish(two)).result).toBe("unchanged");
    expect(state()).toEqual(before);
  });

  it("are never given to what somebody else put in the store", async () => {
    const { publish, request, path } = scratchStore();
    const keys = [(await newKey()).key];
    await publish(one, { keys });
    await publish(two, { channel: "staging" });
    expect(placesOf(await promote(request({ keys }), "staging"))).toEqual(["SIGNATURE_MISSING"]);
    expect((await promote(request({ keys, signUnverified: true }), "staging")).ok).toBe(true);

    expect(placesOf(await publish(three, { unsigned: true }))).toEqual(["CHANNEL_UNSIGNED"]);
    rmSync(path(`artifacts/${three.version}.json`));
    expect(numberOf(unwrap(await rollBack(request({ keys }), undefined)).after)).toBe(2);
  });
});
