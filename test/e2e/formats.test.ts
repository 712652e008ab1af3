import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { graphweld, graphweldJson } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { sarifRun, workflowCommands } from "../support/formats.js";

const asFiles = ["markdown", "sarif", "gitlab", "json"].flatMap((format) => ["--report", `${format}=out/${format}`]);

const crash = `data:text/javascript,${encodeURIComponent(`
  import files from "node:fs/promises";
  import { syncBuiltinESMExports } from "node:module";
  const { open } = files;
  files.open = (path, ...rest) => String(path).endsWith("subgraphs.yaml")
    ? new Promise(() => setImmediate(() => { throw new Error("Boom"); }))
    : open(path, ...rest);
  syncBuiltinESMExports();
`)}`;

it.each([
  ["a usage error", "USAGE", ["--out", "-"], {}],
  ["a crash", "INTERNAL_ERROR", [], { NODE_OPTIONS: `--import=${crash}` }],
])("gives a valid document in every format after %s", async (_case, code, flags, env) => {
  const cwd = scratchFolder();
  const read = (name: string) => readFileSync(join(cwd, "out", name), "utf8");
  const { status, stdout } = await graphweld(["compose", ...flags, "--format=github", ...asFiles], {
    cwd,
    env: { ...env, GITHUB_STEP_SUMMARY: join(cwd, "out/summary") },
  });

  expect(status).toBe(2);
  expect(workflowCommands(stdout)).toMatchObject([{ name: "error", title: code }]);
  expect(read("markdown")).toContain("Graphweld compose could not run");
  expect(read("summary")).toBe(read("markdown"));
  expect(sarifRun(read("sarif"))).toMatchObject({
    invocations: [{ executionSuccessful: false }],
    results: [{ ruleId: code }],
  });
  expect(JSON.parse(read("gitlab"))).toMatchObject([{ check_name: code }]);
  expect(JSON.parse(read("json"))).toMatchObject({ ok: false, diagnostics: [{ code }] });
});

it.each([
  ["released.json", ["check", "--base=released.json"]],
  ["released.json", ["diff", "released.json", "new.json"]],
  ["supergraph.json", ["compose"]],
  ["users.graphql", ["compose"]],
])("refuses to write a report over %s in %j", async (file, args) => {
  const cwd = scratchFolder({ [file]: "precious" });
  const report = await graphweldJson([...args, "--report", `json=./${file}`], { cwd });
  expect(report).toMatchObject({ status: 2, diagnostics: [{ code: "USAGE" }] });
  expect(readFileSync(join(cwd, file), "utf8")).toBe("precious");
});

it("exits with 2 when a report cannot be written", async () => {
  const cwd = scratchFolder({ "subgraphs.yaml": 'subgraphs: { a: { schema: { sdl: "type Query { a: Int }" } } }' });
  const { status, ok, diagnostics } = await graphweldJson(["compose", "--report", "sarif=."], { cwd });
  expect([status, ok, diagnostics.at(-1).code]).toEqual([2, false, "FILE_UNWRITABLE"]);
});
