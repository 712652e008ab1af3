import { expect, it, vi } from "vitest";
import { VersionedEngine } from "../../../src/gateway/engine/versioned-engine.js";
import { numbered } from "../../support/loader.js";

it("does not build a version that was replaced while its translators loaded, which nothing would free", async () => {
  const supergraphSdl = vi.fn(() => new Promise(() => undefined));
  const build = vi.fn(async () => ({ ok: false, diagnostics: [] }));
  new VersionedEngine({ supergraphSdl }, { build });
  const [[hook]] = supergraphSdl.mock.calls;
  await Promise.allSettled([hook.prepare(numbered(1)), hook.prepare(numbered(2))]);
  expect(build.mock.calls.map(([{ version }]) => version)).toEqual([numbered(2).version]);
});
