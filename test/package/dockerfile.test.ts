import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { repositoryRoot } from "../support/cli.js";
import { dockerStages, rooted, startContainer } from "../support/container.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { postGraphql } from "../support/gateway.js";
import { projectFiles } from "../support/graph.js";
import { run } from "./programs.js";

const read = (file: string) => readFileSync(join(repositoryRoot, file), "utf8");
const stages = dockerStages();
/** Only root can give a folder away, and start a process as the image's user. */
const isRoot = process.getuid() === 0;

/** What .dockerignore lets through. It must leave everything out, then name what it wants. */
function buildContext() {
  const [first, ...exceptions] = read(".dockerignore").match(/^[^#\n].*/gm);
  expect(first).toBe("*");
  const context = scratchFolder();
  for (const path of exceptions.map((line) => /^!(.+)/.exec(line)[1]))
    cpSync(join(repositoryRoot, path), join(context, path), { recursive: true });
  return context;
}

/** Runs every COPY and RUN, with a folder as each stage's root. */
async function buildStages() {
  const context = buildContext();
  const roots = {};
  for (const [name, { steps }] of Object.entries(stages)) {
    const root = scratchFolder();
    chmodSync(root, 0o755);
    for (const step of steps) {
      const cwd = join(root, step.workdir);
      mkdirSync(cwd, { recursive: true });
      if (step.run) await run("sh", ["-c", `${isRoot ? "" : "chown() { :; }; "}${rooted(step.run, root)}`], cwd);
      else {
        const [, from, sources, target] = /^(?:--from=(\w+) )?(.+) (\S+)$/.exec(step.copy);
        for (const source of sources.split(" ").map((path) => join(from ? roots[from] : context, path))) {
          const inside = statSync(source).isFile() && target.endsWith("/") ? basename(source) : "";
          cpSync(source, join(cwd, target, inside), { recursive: true, verbatimSymlinks: true });
        }
      }
    }
    roots[name] = root;
  }
  return roots;
}

it("builds images that compose, serve, report their health and drain, without dev dependencies or root", async () => {
  const roots = await buildStages();
  expect(Object.keys(stages).at(-1)).toBe("gateway");
  const { packages } = JSON.parse(read("package-lock.json"));
  const installed = Object.keys(packages).filter((path) => existsSync(join(roots.gateway, "app", path)));
  expect(installed).toContain("node_modules/graphql");
  expect(installed.filter((path) => packages[path].dev)).toEqual([]);

  function start(name: string, options = {}) {
    const [uid, gid] = stages[name].user.split(":").map(Number);
    expect(uid).toBeGreaterThan(0);
    return startContainer(stages[name], roots[name], { ...options, ...(isRoot && { uid, gid }) });
  }
  const usersUrl = await start("shop", { command: ["users"] }).url();

  const gateway = start("gateway");
  const url = await gateway.url();
  const [program, ...args] = stages.gateway.healthCheck;
  const env = { PATH: process.env.PATH, GRAPHWELD_PORT: new URL(url).port };
  const health = () => spawnSync(program, args, { env }).status;
  expect(health()).toBe(1);

  const workdir = join(roots.gateway, stages.gateway.workdir);
  const users = read("examples/shop/users/schema.graphql");
  writeFiles(
    workdir,
    projectFiles({ users }, () => usersUrl),
  );
  const out = "/var/lib/graphweld/supergraph.json";
  const composer = start("gateway", { command: ["compose", "--out", out] });
  expect(await composer.ended, composer.output()).toBe(0);
  cpSync(join(roots.gateway, out), join(workdir, "supergraph.json"));
  await expect.poll(health).toBe(0);
  const answer = await postGraphql(url, { query: "{ user(id: 1) { name } }" });
  expect(await answer.json()).toEqual({ data: { user: { name: "Ada" } } });

  gateway.child.kill("SIGTERM");
  expect(await gateway.ended).toBe(0);
  expect(gateway.output()).toContain("Draining.");
  expect(health()).toBe(1);
});
