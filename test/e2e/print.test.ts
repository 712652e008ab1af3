import { once } from "node:events";
import { expect, it } from "vitest";
import { serializeArtifact } from "../../src/artifact/artifact.js";
import { graphweld, graphweldJson, startGraphweld } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { artifactOf, fed2 } from "../support/graph.js";

const artifact = artifactOf({ a: fed2("type Query { open: Int hidden: Int @inaccessible }") });
const api = "type Query {\n  open: Int\n}\n";
const folderWith = (content = artifact) => scratchFolder({ "supergraph.json": serializeArtifact(content) });

it("prints the API schema and nothing else", async () => {
  expect(await graphweld(["print", "api"], { cwd: folderWith() })).toEqual({ status: 0, stdout: api, stderr: "" });
});

it("prints a supergraph that can be read back as plain SDL", async () => {
  const { stdout } = await graphweld(["print", "supergraph"], { cwd: folderWith() });
  expect(stdout).toBe(`${artifact.supergraphSdl.trimEnd()}\n`);

  const cwd = scratchFolder({ "plain.graphql": stdout });
  expect(await graphweldJson(["print", "api", "--artifact", "plain.graphql"], { cwd })).toMatchObject({
    status: 0,
    sdl: api,
  });
});

it.each([
  ["a missing artifact", {}, "api", 2, "Run `graphweld compose` first"],
  ["a corrupt artifact", { "supergraph.json": "{" }, "supergraph", 1, "ARTIFACT_CORRUPT"],
  ["an unknown schema", {}, "subgraph", 2, "supergraph, api"],
])("keeps stdout empty for %s", async (_, files, schema, status, cause) => {
  expect(await graphweld(["print", schema], { cwd: scratchFolder(files) })).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});

it("writes far more than a pipe holds, and ends quietly when the reader leaves", async () => {
  const sdl = `type Query {\n  """\n  ${"long ".repeat(200_000)}text\n  """\n  open: Int\n}\n`;
  const cwd = folderWith(artifactOf({ a: sdl }));
  expect((await graphweld(["print", "api"], { cwd })).stdout === sdl).toBe(true);

  const { child, output, exited } = startGraphweld(["print", "api"], { cwd });
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect({ status: await exited, stderr: output.stderr }).toEqual({ status: 0, stderr: "" });
});
