import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { workspaceAt } from "../../../src/cli/output/workspace.js";
import { scratchFolder } from "../../support/folder.js";

const files = { "repo/graph/a.graphql": "", "repo/..b.graphql": "", "outside.graphql": "" };

it("gives paths from the repository's root, and none for what is not a file in it", () => {
  const folder = scratchFolder({ ...files, "repo/.git": "gitdir: elsewhere" });
  symlinkSync("../..b.graphql", join(folder, "repo/graph/link.graphql"));
  const { config, pathOf } = workspaceAt(join(folder, "repo/graph"), {});

  expect(config).toBe("graph/subgraphs.yaml");
  expect(["a.graphql", "../..b.graphql", "link.graphql"].map(pathOf)).toEqual([
    "graph/a.graphql",
    "..b.graphql",
    "..b.graphql",
  ]);
  expect(["../../outside.graphql", "http://a.test/graphql", "gone.graphql", ".", "\0"].filter(pathOf)).toEqual([]);
});

it.each(["GITHUB_WORKSPACE", "CI_PROJECT_DIR"])("takes the root from %s in a checkout without .git", (name) => {
  const root = join(scratchFolder(files), "repo");
  expect(workspaceAt(join(root, "graph"), { [name]: root }).pathOf("a.graphql")).toBe("graph/a.graphql");
});
