import { PassThrough } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { expect, it } from "vitest";
import { createLog } from "../../../src/gateway/telemetry/create-log.js";

async function logged(style) {
  const stream = new PassThrough({ encoding: "utf8" });
  const log = await createLog({ level: "warn", style, stream });
  log.info({}, "Too mild.");
  log.error({ code: "ARTIFACT_CORRUPT" }, "It is empty.");
  return stream.read();
}

it("writes a JSON line with a named level and an ISO time", async () => {
  const time = expect.stringMatching(/^\d{4}-.*Z$/);
  expect(JSON.parse(await logged("json"))).toMatchObject({ level: "error", time, msg: "It is empty." });
});

it("adds the keys of every command's JSON output for --format json", async () => {
  const diagnostics = [{ code: "ARTIFACT_CORRUPT", severity: "error", message: "It is empty.", locations: [] }];
  expect(JSON.parse(await logged("documents"))).toMatchObject({ format: 1, ok: false, diagnostics });
});

it("writes a readable line for a terminal, with colour only when asked", async () => {
  const line = /^\[\d\d:\d\d:\d\d\] ERROR: It is empty\. \{"code":"ARTIFACT_CORRUPT"\}\n$/;
  const coloured = await logged("coloured");
  expect(await logged("plain")).toMatch(line);
  expect(coloured).not.toMatch(line);
  expect(stripVTControlCharacters(coloured)).toMatch(line);
});
