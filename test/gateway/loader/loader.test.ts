import { copyFileSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { artifactManager } from "../../../src/gateway/loader/artifact-manager.js";
import { scratchFolder } from "../../support/folder.js";
import { replaceFile } from "../../support/gateway.js";
import { numbered, serveFolder, startLoader } from "../../support/loader.js";
import { newKey, scratchStore } from "../../support/store.js";

const { key, publicPem } = await newKey();
const signed = { keys: [key] };

/** A store, and the text of its channel after each of these releases. */
async function storeWith(numbers, options = signed) {
  const store = scratchStore();
  const texts = [];
  const channel = store.path("channels", `${options.channel ?? "production"}.json`);
  for (const number of numbers) {
    await store.publish(numbered(number), options);
    texts.push(readFileSync(channel, "utf8"));
  }
  return { ...store, texts, point: (text) => replaceFile(channel, text) };
}

it("waits for a store's folder, and follows it through a swapped symlink", async () => {
  const link = join(scratchFolder(), "current");
  const { serves, refuses } = await startLoader({ artifact: link });
  await refuses("ARTIFACT_UNAVAILABLE");
  const [blue, green] = [await storeWith([1]), await storeWith([1, 2, 3])];
  symlinkSync(blue.store, link);
  await serves(numbered(1));
  await blue.publish(numbered(2), signed);
  await serves(numbered(2));
  symlinkSync(green.store, `${link}.next`);
  renameSync(`${link}.next`, link);
  await serves(numbered(3));
});

it("reports what it serves, and how each reload ended", async () => {
  const store = await storeWith([1], { ...signed, channel: "staging" });
  const host = await serveFolder(store.store);
  let isHealthy = false;
  const healthCheck = async () => {
    if (!isHealthy) throw new Error("Down.");
  };
  const options = { artifact: `${host.url}#staging`, publicKeys: [publicPem], pollIntervalMs: 600_000 };
  const { loader, serves } = await startLoader(options, { healthCheck });
  await serves(numbered(1));
  const { version, digest } = numbered(1);
  const status = loader.status();
  const time = expect.stringMatching(/^\d{4}-.*Z$/);
  expect(status).toEqual({
    source: host.url,
    version,
    digest,
    channel: "staging",
    sequence: 1,
    keyId: key.id,
    loadedAt: time,
  });
  await loader.reload();
  expect([await loader.reload(), loader.status()]).toEqual(["unchanged", status]);

  await store.publish(numbered(2), { ...signed, channel: "staging" });
  expect(await Promise.all([loader.reload(), loader.reload()])).toEqual(["held_back", "held_back"]);
  expect(loader.status().lastRefusal).toMatchObject({
    code: "HEALTH_CHECK_FAILED",
    version: numbered(2).version,
    time,
  });
  isHealthy = true;
  await loader.reload();
  expect(loader.status()).toMatchObject({ version: numbered(2).version, sequence: 2 });
  store.point("{");
  expect(await loader.reload()).toBe("refused");

  host.intercept = () => true;
  const hanging = loader.reload();
  await loader.stop();
  expect([await hanging, await loader.reload()]).toEqual(["stopped", "stopped"]);
});

it("refuses every channel file that its key does not vouch for, or that goes back", async () => {
  const store = await storeWith([1, 2]);
  const { loader, serves, served } = await startLoader({ artifact: store.store, publicKeys: [publicPem] });
  await serves(numbered(2));
  await store.publish(numbered(3), { ...signed, channel: "staging" });
  const lastOf = async (numbers, options) => (await storeWith(numbers, options)).texts.at(-1);
  const bad = [
    ["SIGNATURE_MISSING", await lastOf([1, 2, 3], {})],
    ["SIGNATURE_UNTRUSTED", await lastOf([1, 2, 3], { keys: [(await newKey()).key] })],
    ["CHANNEL_REWOUND", store.texts[0]],
    ["SIGNATURE_INVALID", store.texts[0].replace('"sequence": 1', '"sequence": 9')],
    ["CHANNEL_REWOUND", await lastOf([1, 3], signed)],
    ["CHANNEL_MISMATCH", JSON.stringify(store.channel("staging"))],
  ];
  for (const [code, text] of bad) {
    store.point(text);
    expect([await loader.reload(), loader.status().lastRefusal.code]).toEqual(["refused", code]);
  }
  expect(served).toEqual([numbered(2).version]);
});

it("raises its floor when a higher sequence names the running version, also for a restart", async () => {
  const store = await storeWith([1, 2, 1]);
  store.point(store.texts[0]);
  const options = { artifact: store.store, publicKeys: [publicPem], cacheDir: scratchFolder() };
  const first = await startLoader(options);
  await first.serves(numbered(1));
  store.point(store.texts[2]);
  expect([await first.loader.reload(), first.loader.status().sequence]).toEqual(["unchanged", 3]);
  store.point(store.texts[1]);
  await first.refuses("CHANNEL_REWOUND");

  const second = await startLoader(options);
  await second.serves(numbered(1));
  expect([second.served.length, second.problems()]).toEqual([1, ["error CHANNEL_REWOUND"]]);
});

it("follows a lower sequence without keys, with a warning", async () => {
  const store = await storeWith([1, 2]);
  const { loader, serves, problems } = await startLoader({ artifact: store.store });
  await serves(numbered(2));
  store.point(store.texts[0]);
  await serves(numbered(1));
  await loader.reload();
  expect(problems()).toEqual(["warn CHANNEL_REWOUND"]);
});

it("checks a single file against FILE.sig, whichever of them comes first", async () => {
  const store = await storeWith([1, 2]);
  const artifact = join(scratchFolder(), "graph.json");
  const copy = (number, suffix) =>
    copyFileSync(store.path("artifacts", `${numbered(number).version}.json${suffix}`), artifact + suffix);
  copy(1, "");
  const { serves, refuses } = await startLoader({ artifact, publicKeys: [publicPem] });
  await refuses("SIGNATURE_MISSING");
  copy(1, ".sig");
  await serves(numbered(1));
  copy(2, ".sig");
  await refuses("SIGNATURE_INVALID");
  copy(2, "");
  await serves(numbered(2));
});

it("refuses an old signed artifact in the place of its store", async () => {
  const [store, copy] = [await storeWith([1, 2]), await storeWith([1])];
  const { serves, refuses } = await startLoader({ artifact: store.store, publicKeys: [publicPem] });
  await serves(numbered(2));
  rmSync(store.store, { recursive: true });
  for (const suffix of [".sig", ""])
    renameSync(copy.path("artifacts", `${numbered(1).version}.json${suffix}`), store.store + suffix);
  await refuses("CHANNEL_REWOUND");
});

it.each([
  [{ publicKeys: [""] }, "KEY_INVALID"],
  [{ publicKeys: [] }, "publicKeys"],
  [{ publicKey: "release.pub" }, "publicKey"],
  [{ channel: "../a" }, "CHANNEL_NAME_INVALID"],
  [{ artifact: "s3://bucket/store" }, "not a valid http or https URL"],
  [{ pollIntervalMs: 0 }, "pollIntervalMs"],
])("fails the start of artifactManager for %j", async (options, cause) => {
  await expect(artifactManager({ artifact: "store", ...options }).initialize({})).rejects.toThrow(cause);
});

it("says that a refused release is gone, and that a source can be read again only if it could not", async () => {
  const store = await storeWith([1]);
  const { loader, serves, lines } = await startLoader({ artifact: store.store, publicKeys: [publicPem] });
  await serves(numbered(1));
  async function recoveryFrom(spoil) {
    spoil();
    expect(await loader.reload()).toBe("refused");
    store.point(store.texts[0]);
    expect(await loader.reload()).toBe("unchanged");
    return lines.at(-1).msg;
  }
  const { source, version } = loader.status();
  const [unsigned] = (await storeWith([2], {})).texts;
  expect(await recoveryFrom(() => store.point(unsigned))).toBe(
    `${source} no longer holds what was refused. It has version ${version}.`,
  );
  expect(await recoveryFrom(() => rmSync(store.path("channels", "production.json")))).toBe(
    `${source} can be read again.`,
  );
});

it.each([{ healthCheckTimeoutMs: "5s" }, { healthCheckTimeoutMs: Infinity }, { healthCheck: "off" }])(
  "refuses the option %o",
  async (option) => {
    const manager = artifactManager({ artifact: "ftp://unread.invalid", ...option });
    await expect(manager.initialize({})).rejects.toThrow(`at ${Object.keys(option)[0]}`);
  },
);
