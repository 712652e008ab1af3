import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bin, repositoryRoot } from "../support/cli.js";
import { codeBlocksOf, filesShownIn } from "../support/doc-samples.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { postGraphql } from "../support/gateway.js";
import { gitEnv } from "../support/git.js";
import { startGroup } from "../support/process-group.js";
import { freePort } from "../support/server-program.js";
import { linesOf } from "./manual.js";

const ask = async (port, query: string) => (await postGraphql(`http://127.0.0.1:${port}/graphql`, { query })).json();
const isReady = (port) =>
  fetch(`http://127.0.0.1:${port}/health/ready`).then(
    ({ ok }) => ok,
    () => false,
  );

async function fieldsOfUser(port) {
  const { data } = await ask(port, '{ __type(name: "User") { fields { name } } }');
  return data.__type.fields.map(({ name }) => name).sort();
}

/** A folder as `npm install` leaves it, and a shell there. Free ports stand in for those of the manual. */
async function newProject() {
  const cwd = scratchFolder({ "package.json": '{ "dependencies": { "graphweld": "*" } }' });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(repositoryRoot, join(cwd, "node_modules/graphweld"));
  const ports = {};
  for (const port of [4000, 4001, 4002, 4010]) ports[port] = await freePort();
  const moved = (text: string) => text.replace(/\b40\d\d\b/g, (port) => ports[port]);
  const variables = { NODE: process.execPath, BIN: bin, GRAPHWELD_PORT: ports[4000], XDG_CACHE_HOME: scratchFolder() };
  const options = { cwd, env: { ...process.env, ...gitEnv, ...variables, NO_COLOR: "1" } };
  const npx = 'npx() { [ "$1" = graphweld ] && shift && "$NODE" "$BIN" "$@"; }';
  return { cwd, ports, moved, start: (line: string) => startGroup("sh", ["-ec", `${npx}\n${moved(line)}`], options) };
}

// test/package covers the README's `npm install`, and test/e2e/start.test.ts its `npm start`.
it("leads from the README's first schema to a signed release, two gateways, a check and a rollback", async () => {
  const { cwd, ports, moved, start } = await newProject();
  const readme = codeBlocksOf("README.md").filter(({ value }) => !linesOf(value).every((line) => /^npm /.test(line)));
  const printed: Record<string, string> = {};
  const answers = {};
  const fleet = [];

  async function run(line: string, inReadme: boolean) {
    const name = /^npx graphweld (\w+)/.exec(line)?.[1];
    const program = start(line);
    if (name === "dev" || name === "serve") {
      const port = ports[/--port (\d+)/.exec(line)?.[1] ?? 4000];
      await program.waitFor(() => isReady(port));
      if (!inReadme) return;
      answers[name] = await ask(port, "{ me { name reviews } }");
      program.signalGroup("SIGINT");
      await program.ended;
      return;
    }
    expect(await program.ended, `${line}\n${program.output()}`).toBe(0);
    if (name) printed[name] = program.output();
    if (name === "init")
      writeFiles(cwd, { "subgraphs.yaml": moved(readFileSync(join(cwd, "subgraphs.yaml"), "utf8")) });
    if (name === "status") fleet.push([await fieldsOfUser(ports[4000]), await fieldsOfUser(ports[4010])]);
  }

  for (const block of [...readme, ...codeBlocksOf("docs/first-release.md")]) {
    if (block.lang === "sh") {
      for (const line of linesOf(block.value)) await run(line, readme.includes(block));
    } else {
      const files = filesShownIn([block]);
      expect(Object.keys(files), `This sample names no file:\n${block.value}`).toHaveLength(1);
      writeFiles(cwd, files);
    }
  }

  expect(answers.dev.data.me).toEqual({ name: expect.any(String), reviews: expect.any(Array) });
  expect(answers.serve.errors[0].extensions.code).toBe("SUBREQUEST_HTTP_ERROR");
  expect(printed.print).toContain("reviews: [String!]");
  expect(printed.check).toContain("safe[FIELD_ADDED]: User.bio");
  const before = ["id", "name", "reviews"];
  expect(fleet).toEqual([before, ["bio", ...before], before].map((fields) => [fields, fields]));
  expect(printed.versions).toMatch(/signed by.*rollback.*publish.*publish/s);

  const tracked = start("git ls-files");
  await tracked.ended;
  expect(tracked.output()).toContain(".github/workflows/graphweld.yml");
  expect(tracked.output()).not.toContain("release.key");
}, 180_000);
