import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { serializeArtifact } from "../../../src/artifact/artifact.js";
import { refuse } from "../../../src/diagnostics/problem.js";
import { scratchFolder } from "../../support/folder.js";
import { numbered, serveFolder, startLoader } from "../../support/loader.js";
import { newKey, scratchStore } from "../../support/store.js";

const { key, publicPem } = await newKey();

/** A gateway has served version 1 and stopped, and version 2 has been published since. */
async function afterOneRun() {
  const store = scratchStore();
  await store.publish(numbered(1), { keys: [key] });
  const host = await serveFolder(store.store);
  const options = { artifact: host.url, publicKeys: [publicPem], cacheDir: scratchFolder() };
  const { loader, serves } = await startLoader(options);
  await serves(numbered(1));
  await loader.stop();
  await store.publish(numbered(2), { keys: [key] });
  return { host, options, file: join(options.cacheDir, readdirSync(options.cacheDir)[0]) };
}

const down = ({ response }) => response.destroy();

it.each([
  ["is down", down],
  ["hangs", () => true],
  ["serves rubbish", ({ response }) => response.end("{")],
])("starts from the cache while the store %s, and moves on when it is back", async (_state, intercept) => {
  const { host, options } = await afterOneRun();
  host.intercept = intercept;
  const { loader, serves } = await startLoader(options);
  await serves(numbered(1));
  expect(loader.status()).toMatchObject({ sequence: 1, keyId: key.id });
  host.intercept = () => false;
  for (const request of host.requests) down(request);
  await serves(numbered(2));
});

it("starts from the cache when the engine refuses the store's version", async () => {
  const { options } = await afterOneRun();
  const prepare = async ({ version }) =>
    version === numbered(2).version ? refuse("SUBGRAPH_URL_MISSING", "No URL.") : { ok: true, diagnostics: [] };
  await (await startLoader(options, { prepare })).serves(numbered(1));
});

it("prefers a healthy store to a stale cache, and downloads no artifact that it has", async () => {
  const { host, options } = await afterOneRun();
  const second = await startLoader(options);
  await second.serves(numbered(2));
  await second.loader.stop();
  expect(second.served).toEqual([numbered(2).version]);
  host.requests.length = 0;
  await (await startLoader(options)).serves(numbered(2));
  expect(new Set(host.requests.map(({ path }) => path))).toEqual(new Set(["/channels/production.json"]));
});

it("verifies the cache again, and keeps it apart from other channels and sources", async () => {
  const { host, options, file } = await afterOneRun();
  host.intercept = down;
  const kept = JSON.parse(readFileSync(file, "utf8"));
  const other = serializeArtifact(numbered(2));
  const cases = [
    [kept, { channel: "staging" }, undefined],
    [kept, { artifact: `${host.url}/other/` }, undefined],
    [kept, { publicKeys: [(await newKey()).publicPem] }, "SIGNATURE_UNTRUSTED"],
    [{ ...kept, signatures: [] }, {}, "SIGNATURE_MISSING"],
    [{ ...kept, artifact: other }, {}, "ARTIFACT_DIGEST_MISMATCH"],
    [{ ...kept, artifact: other, channel: undefined }, {}, "SIGNATURE_INVALID"],
    [{ ...kept, channel: kept.channel.replace('"sequence": 1', '"sequence": 7') }, {}, "SIGNATURE_INVALID"],
    [{}, {}, "ARTIFACT_CORRUPT"],
  ];
  for (const [content, changed, cause] of cases) {
    writeFileSync(file, JSON.stringify(content));
    const { loader, lines, served } = await startLoader({ ...options, ...changed });
    await loader.reload();
    await loader.reload();
    await loader.stop();
    expect([served, lines.find(({ code }) => code === "CACHE_REFUSED")?.cause]).toEqual([[], cause]);
  }
});

it("keeps a store in the default folder, and then the file that took its place", async () => {
  vi.stubEnv("XDG_CACHE_HOME", scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const store = scratchStore();
  async function runUntil(number) {
    const { loader, serves } = await startLoader({ artifact: store.store, cacheDir: undefined });
    await serves(numbered(number));
    await loader.stop();
    rmSync(store.store, { recursive: true, force: true });
  }
  await store.publish(numbered(1));
  await runUntil(1);
  await runUntil(1);
  writeFileSync(store.store, serializeArtifact(numbered(2)));
  await runUntil(2);
  await runUntil(2);
});

it("warns once about a folder that cannot be written, and serves on", async () => {
  const store = scratchStore();
  const cacheDir = join(scratchFolder({ file: "" }), "file", "cache");
  await store.publish(numbered(1));
  const { serves, problems } = await startLoader({ artifact: store.store, cacheDir });
  await serves(numbered(1));
  await store.publish(numbered(2));
  await serves(numbered(2));
  expect(problems()).toEqual(["warn CACHE_UNWRITABLE"]);
});
