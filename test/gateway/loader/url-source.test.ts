import { renameSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { serializeArtifact } from "../../../src/artifact/artifact.js";
import { validatorOf } from "../../../src/artifact/validator.js";
import { jittered, pollPause } from "../../../src/gateway/loader/pauses.js";
import { scratchFolder } from "../../support/folder.js";
import { replaceFile } from "../../support/gateway.js";
import { numbered, serveFolder, startLoader } from "../../support/loader.js";
import { requireNginx, startNginx } from "../../support/nginx.js";
import { newKey, scratchStore } from "../../support/store.js";

async function hostedFile() {
  const folder = scratchFolder({ "graph.json": serializeArtifact(numbered(1)) });
  const host = await serveFolder(folder);
  return { host, folder, path: join(folder, "graph.json"), artifact: `${host.url}/graph.json` };
}

it.each(["/store", "/store/", "/store#production", "/store?token=1"])(
  "follows %s, with one conditional request for an unchanged channel",
  async (path) => {
    const store = scratchStore();
    const { key, publicPem } = await newKey();
    await store.publish(numbered(1), { keys: [key] });
    const host = await serveFolder(store.path(".."));
    const { serves, problems } = await startLoader({ artifact: host.url + path, publicKeys: [publicPem] });
    await serves(numbered(1));
    const polls = (await host.next(3)).map(({ path, response }) => `${response.statusCode} ${path}`);
    expect(polls).toEqual(Array(3).fill("304 /store/channels/production.json"));

    await store.publish(numbered(2), { keys: [key] });
    await serves(numbered(2));
    expect(problems()).toEqual([]);
  },
);

it("learns that an address without an extension is one artifact", async () => {
  const { host } = await hostedFile();
  host.intercept = ({ path, response }) =>
    path === "/graph" && response.writeHead(302, { location: "/graph.json" }).end();
  await (await startLoader({ artifact: `${host.url}/graph` })).serves(numbered(1));
  expect((await host.next(4)).filter(({ path }) => path.includes("channels"))).toEqual([]);
});

it("says what is wrong with an address as a store, too, and follows it once it is one", async () => {
  const store = scratchStore();
  const host = await serveFolder(store.path(".."));
  const { loader, serves } = await startLoader({ artifact: `${host.url}/store` });
  await loader.reload();
  expect(loader.status().lastRefusal.message).toMatch(/404 Not Found\. .* has no channel production\.$/);
  await store.publish(numbered(1));
  await serves(numbered(1));
});

it("is not stranded by two versions to which nginx gives one ETag", async ({ skip }) => {
  requireNginx(skip);
  const { folder, path } = await hostedFile();
  utimesSync(path, 1000, 1000);
  const nginx = await startNginx(folder);
  const artifact = `${nginx.url}/graph.json`;
  const etag = async () => (await fetch(artifact, { method: "HEAD" })).headers.get("etag");
  const before = await etag();
  const { serves } = await startLoader({ artifact });
  await expect.poll(nginx.requests).toContain("304 /graph.json");

  replaceFile(`${path}.new`, numbered(2));
  utimesSync(`${path}.new`, 1000, 1000);
  renameSync(`${path}.new`, path);
  expect(await etag()).toBe(before);
  await serves(numbered(2));
});

it("takes no ETag from a file whose second may still be running", () => {
  const at = (second) => `Tue, 01 Dec 2026 10:00:0${second} GMT`;
  const taken = [0, 1, 2].map((second) => validatorOf({ etag: '"6b0e-1f"', "last-modified": at(0), date: at(second) }));
  expect(taken.map(Boolean)).toEqual([false, false, true]);
});

it.each(["the reader", "the engine"])("fetches afresh what %s refused, and logs it once", async (refuser) => {
  const { host, path, artifact } = await hostedFile();
  host.etagOf = () => `"${"0".repeat(32)}"`;
  if (refuser === "the reader") replaceFile(path, "{");
  const prepare = async ({ version }) => {
    if (version === numbered(1).version) throw new Error("No.");
    return { ok: true, diagnostics: [] };
  };
  const { serves, problems } = await startLoader({ artifact }, { prepare });
  await host.next(3);
  replaceFile(path, numbered(2));
  await serves(numbered(2));
  expect(problems()).toHaveLength(1);
});

it("sends headers and passwords to no other origin, and shows them nowhere", async () => {
  const { host, artifact } = await hostedFile();
  const front = await serveFolder(scratchFolder());
  front.intercept = ({ response }) => response.writeHead(307, { location: artifact }).end();
  const { serves, refuses, lines, loader } = await startLoader({
    artifact: `${front.url.replace("//", "//ci:secret@")}/graph.json?token=secret`,
    headers: { "X-Key": "secret" },
  });
  await serves(numbered(1));
  expect(front.requests[0].headers).toMatchObject({ "x-key": "secret", authorization: `Basic ${btoa("ci:secret")}` });
  expect(Object.keys(host.requests[0].headers).filter((name) => /x-key|authorization/.test(name))).toEqual([]);

  front.intercept = ({ response }) => response.writeHead(401).end("secret");
  await refuses("ARTIFACT_UNREACHABLE");
  expect(JSON.stringify([lines, loader.status()])).not.toContain("secret");
});

it.each([
  ["timed out", ({ response }) => response.writeHead(200).write("{")],
  ["larger than the limit", ({ response }) => response.end(" ".repeat(50_001))],
  ["503", ({ response }) => response.writeHead(503).end()],
])("keeps serving through an answer that fails with %s, and recovers", async (cause, intercept) => {
  const { host, path, artifact } = await hostedFile();
  const { serves, loader, lines } = await startLoader({ artifact, downloadTimeoutMs: 300, maxBytes: 50_000 });
  await serves(numbered(1));
  host.intercept = intercept;
  await expect.poll(() => loader.status().lastRefusal?.message).toContain(cause);
  expect(loader.status().version).toBe(numbered(1).version);
  host.intercept = () => false;
  await expect.poll(() => lines.at(-1).msg).toBe(`${artifact} can be read again.`);
  replaceFile(path, numbered(2));
  await serves(numbered(2));
});

it("backs off past the interval only from an overloaded server, and jitters only to shorten", () => {
  const pauses = (state, hasRelease = true) =>
    [1, 2, 3, 4, 5000].map((times) => pollPause({ state, times, hasRelease }, 1000));
  expect([pauses("good"), pauses("refused")]).toEqual(Array(2).fill(Array(5).fill(1000)));
  expect([pauses("unreadable"), pauses("incomplete")]).toEqual(Array(2).fill([250, 500, 1000, 1000, 1000]));
  expect(pauses("overloaded")).toEqual([1000, 2000, 4000, 4000, 4000]);
  expect(pauses("overloaded", false)).toEqual([250, 500, 1000, 2000, 4000]);
  const random = vi.spyOn(Math, "random").mockReturnValueOnce(0).mockReturnValueOnce(1);
  onTestFinished(() => random.mockRestore());
  expect([jittered(1000), jittered(1000)]).toEqual([750, 1000]);
});

it.each([404, 403])(
  "waits quietly for an artifact and its signature that answer %i, and warns when that lasts",
  async (missing) => {
    const store = scratchStore();
    const { key, publicPem } = await newKey();
    await store.publish(numbered(1), { keys: [key] });
    await store.publish(numbered(2), { keys: [key] });
    const file = store.path("artifacts", `${numbered(2).version}.json`);
    for (const late of [file, `${file}.sig`]) renameSync(late, `${late}.late`);
    const host = Object.assign(await serveFolder(store.store), { missing });
    const { loader, serves, problems } = await startLoader({ artifact: host.url, publicKeys: [publicPem] });
    expect(await loader.reload()).toBe("waiting");
    renameSync(`${file}.late`, file);
    expect(await loader.reload()).toBe("waiting");
    expect([problems(), loader.status().lastRefusal]).toEqual([[], undefined]);

    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 10_000);
    onTestFinished(() => clock.mockRestore());
    await host.next(6);
    expect(problems()).toEqual([missing === 404 ? "warn SIGNATURE_MISSING" : "warn ARTIFACT_UNREACHABLE"]);
    expect(loader.status().lastRefusal.version).toBe(numbered(2).version);
    renameSync(`${file}.sig.late`, `${file}.sig`);
    await serves(numbered(2));
  },
);
