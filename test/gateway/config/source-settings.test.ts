import { join } from "node:path";
import { expect, it } from "vitest";
import { loadSettings } from "../../../src/gateway/config/settings.js";
import { graphweldJson } from "../../support/cli.js";
import { scratchFolder } from "../../support/folder.js";
import { unwrap } from "../../support/inputs.js";

const pem = "-----BEGIN PUBLIC KEY-----abc-----END PUBLIC KEY-----";
const file = { artifact: "https://cdn.test/store", channel: "file", public_keys: ["a.pub", pem], cache_dir: "kept" };

async function settingsWith(flags, env = {}) {
  const folder = scratchFolder({ "gateway.yaml": JSON.stringify(file) });
  return { folder, ...unwrap(await loadSettings({ config: join(folder, "gateway.yaml"), ...flags }, env)) };
}

it("takes paths from gateway.yaml's folder, and URLs and PEM as they are", async () => {
  const { folder, ...settings } = await settingsWith({});
  expect(settings).toMatchObject({
    artifact: file.artifact,
    publicKeys: { values: [join(folder, "a.pub"), pem] },
    cacheDir: join(folder, "kept"),
    pollIntervalMs: 10_000,
  });
});

it.each([
  [{ artifact: "store" }, {}, { channel: "file" }],
  [{ artifact: "store#a" }, { GRAPHWELD_CHANNEL: "variable" }, { channel: undefined }],
  [{ channel: "flag" }, { GRAPHWELD_ARTIFACT: "store#a" }, { channel: "flag" }],
  [{ publicKey: ["a", "b"] }, { GRAPHWELD_PUBLIC_KEY: "c" }, { publicKeys: { values: ["a", "b"] } }],
  [
    {},
    { GRAPHWELD_PUBLIC_KEY: "c", GRAPHWELD_POLL_INTERVAL: "2s" },
    { publicKeys: { values: ["c"] }, pollIntervalMs: 2000 },
  ],
])("ranks %j over %j over the file", async (flags, env, expected) => {
  expect(await settingsWith(flags, env)).toMatchObject(expected);
});

it("exits 2 for a key that cannot be read, an empty one included", async () => {
  const ran = await graphweldJson(["serve", "--port", "0"], {
    cwd: scratchFolder(),
    env: { GRAPHWELD_PUBLIC_KEY: "" },
  });
  expect(ran).toMatchObject({ status: 2, diagnostics: [{ code: "KEY_INVALID" }] });
});
