import { join } from "node:path";
import { expect, it } from "vitest";
import { loadSettings } from "../../../src/gateway/config/settings.js";
import { scratchFolder } from "../../support/folder.js";
import { unwrap } from "../../support/inputs.js";

const configWith = (text) => join(scratchFolder({ "gateway.yaml": text }), "gateway.yaml");

it("has safe defaults", async () => {
  expect(unwrap(await loadSettings({ config: configWith("") }, {}))).toMatchObject({
    artifact: "supergraph.json",
    host: "127.0.0.1",
    port: 4000,
    subgraphs: { timeoutMs: 30_000 },
    health: { mode: "changed", timeoutMs: 5000 },
    shutdown: { delayMs: 0, graceMs: 25_000 },
  });
});

it("lays flags over variables, and variables over the file", async () => {
  const config = configWith("port: 1\nhost: file\nlog_level: warn\nartifact: graph/a.json\n");
  const env = { GRAPHWELD_CONFIG: config, GRAPHWELD_PORT: "2", GRAPHWELD_HOST: "variable", GRAPHWELD_LOG_LEVEL: "" };
  expect(unwrap(await loadSettings({ port: "3" }, env))).toMatchObject({
    port: 3,
    host: "variable",
    logLevel: "warn",
    artifact: join(config, "../graph/a.json"),
  });
});

it("ignores the GRAPHWELD_PORT that Kubernetes sets for a service of that name", async () => {
  const settings = await loadSettings({ config: configWith("port: 1") }, { GRAPHWELD_PORT: "tcp://10.0.0.1:80" });
  expect(unwrap(settings).port).toBe(1);
});

it("names the flag or variable that is wrong", async () => {
  const { diagnostics } = await loadSettings({ port: "70000" }, { GRAPHWELD_LOG_LEVEL: "loud" });
  expect(diagnostics.map(({ message }) => message)).toEqual([
    '--port must be a number from 0 to 65535, not "70000".',
    'GRAPHWELD_LOG_LEVEL must be debug, info, warn, error or silent, not "loud".',
  ]);
});

it("refuses a config file that is named but missing", async () => {
  const { diagnostics } = await loadSettings({ config: join(scratchFolder(), "gateway.yaml") }, {});
  expect(diagnostics).toMatchObject([{ code: "FILE_NOT_FOUND" }]);
});
