import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { identify, serializeArtifact } from "../../src/artifact/artifact.js";
import { parseArtifact } from "../../src/artifact/parse.js";
import { artifactOf } from "../support/graph.js";

const artifact = artifactOf({ a: "type Query { a: Int }" });
const text = serializeArtifact(artifact);
const parse = (content: unknown, file = "supergraph.json") =>
  parseArtifact({ file, text: typeof content === "string" ? content : JSON.stringify(content) });
const sealed = (content: object) => ({ ...content, ...identify(content) });

describe("the digest", () => {
  it("is the SHA-256 of canonical JSON without digest and version", () => {
    const hash = createHash("sha256").update('{"a":[1e+21,"é\\n"],"b":{"10":1,"9":2}}').digest("hex");
    expect(identify({ version: "x", b: { 9: 2, 10: 1 }, a: [1e21, "é\n"], digest: "y" })).toEqual({
      digest: `sha256:${hash}`,
      version: hash.slice(0, 12),
    });
  });

  it("survives another layout and key order", () => {
    expect(parse(Object.fromEntries(Object.entries(artifact).reverse()))).toMatchObject({ ok: true, value: artifact });
  });

  it("covers keys that the reader ignores", () => {
    expect(parse(sealed({ ...artifact, later: { key: 1 } })).ok).toBe(true);
    expect(parse({ ...artifact, later: 1 }).diagnostics[0].code).toBe("ARTIFACT_DIGEST_MISMATCH");
    expect(parse(text.replace("{", '{"__proto__":1,')).diagnostics[0].code).toBe("ARTIFACT_DIGEST_MISMATCH");
  });
});

it.each([
  ["empty", " \n", "ARTIFACT_CORRUPT"],
  ["cut short", text.slice(0, 100), "ARTIFACT_CORRUPT"],
  ["an error page", "<html>502</html>", "ARTIFACT_CORRUPT"],
  ["other JSON", { name: "x" }, "ARTIFACT_CORRUPT"],
  ["null", "null", "ARTIFACT_CORRUPT"],
  ["missing a key", sealed({ ...artifact, supergraphSdl: undefined }), "ARTIFACT_CORRUPT"],
  ["edited", text.replace("a: Int", "b: Int"), "ARTIFACT_DIGEST_MISMATCH"],
  ["given another version", { ...artifact, version: "000000000000" }, "ARTIFACT_DIGEST_MISMATCH"],
  ["of a newer format", { format: 2 }, "ARTIFACT_FORMAT_UNSUPPORTED"],
  ["in need of an unknown feature", sealed({ ...artifact, requires: ["telepathy"] }), "ARTIFACT_FEATURE_UNSUPPORTED"],
])("refuses an artifact that is %s", (_, content, code) => {
  expect(parse(content)).toMatchObject({ ok: false, diagnostics: [{ code }] });
});

describe("plain SDL", () => {
  it.each(["supergraph.graphql", "supergraph.json"])("is accepted in %s when it is a supergraph", (file) => {
    expect(parse(artifact.supergraphSdl, file).value).toMatchObject({
      supergraphSdl: `${artifact.supergraphSdl.trimEnd()}\n`,
      version: expect.stringMatching(/^[0-9a-f]{12}$/),
    });
  });

  it("has one version, however the file ends", () => {
    const versionWith = (end) => parse(artifact.supergraphSdl.trimEnd() + end, "supergraph.graphql").value.version;
    expect(["", "\n\n", "\n  \n"].map(versionWith)).toEqual(Array(3).fill(versionWith("\n")));
  });

  it("is refused when it is a subgraph's schema, or does not parse", () => {
    expect(parse("type Query { a: Int }", "a.graphql").diagnostics[0].message).toBe(
      "a.graphql is a GraphQL schema, but not a supergraph.",
    );
    expect(parse("type Query {\n  a:", "a.graphql").diagnostics).toMatchObject([
      { code: "SUPERGRAPH_INVALID", locations: [{ line: 2, column: 5 }] },
    ]);
  });
});
