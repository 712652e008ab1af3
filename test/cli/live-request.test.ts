// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the config's own references
import { join } from "node:path";
import { expect, it } from "vitest";
import { readLiveRequest } from "../../src/cli/live-request.js";
import { scratchFolder } from "../support/folder.js";

const read = (text: string) =>
  readLiveRequest({ gatewayConfig: join(scratchFolder({ "g.yaml": text, url: "http://127.0.0.1:1/a" }), "g.yaml") });

it("reads subgraph URLs without the secrets that the rest of gateway.yaml names", async () => {
  const { value } = await read(
    'artifact: "${env.NOT_SET}${file.absent}"\nsubgraphs: { a: { url: "${file.url}" }, b: { url: "${env.NO_B:-http://127.0.0.1:2}" } }',
  );
  expect([...value.addresses.values()].map(({ url }) => url)).toEqual(["http://127.0.0.1:1/a", "http://127.0.0.1:2"]);
});

it.each([
  ['subgraphs: { a: { url: "${env.NOT_SET}" } }', "NOT_SET"],
  ["subgrahps: {}", "subgrahps"],
])("refuses %s", async (text, word) => {
  expect((await read(text)).diagnostics[0].message).toContain(word);
});
