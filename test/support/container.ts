import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { parse } from "yaml";
import { repositoryRoot } from "./cli.js";
import { scratchFolder } from "./folder.js";
import { startGroup } from "./process-group.js";

export const deployFile = (...parts: string[]) => join(repositoryRoot, "deploy", ...parts);
export const deployYaml = (...parts: string[]) => parse(readFileSync(deployFile(...parts), "utf8"), { merge: true });

const instructions = {
  WORKDIR: (stage, text) => ({ workdir: posix.resolve(stage.workdir, text) }),
  COPY: ({ steps, workdir }, copy) => ({ steps: [...steps, { workdir, copy }] }),
  RUN: ({ steps, workdir }, run) => ({ steps: [...steps, { workdir, run }] }),
  ENV: ({ env }, text) => ({ env: { ...env, ...Object.fromEntries(text.split(" ").map((pair) => pair.split("="))) } }),
  USER: (_, user) => ({ user }),
  EXPOSE: (_, exposed) => ({ exposed }),
  // As JSON, so that the shell form, which keeps signals from the program, is an error.
  HEALTHCHECK: (_, text) => ({ healthCheck: JSON.parse(text.split(" CMD ")[1]) }),
  ENTRYPOINT: (_, text) => ({ entrypoint: JSON.parse(text) }),
  CMD: (_, text) => ({ command: JSON.parse(text) }),
};

/** The Dockerfile's stages by name, in order. An instruction that these tests cannot imitate is an error. */
export function dockerStages() {
  const stages = {};
  let stage: object;
  const text = readFileSync(deployFile("Dockerfile"), "utf8").replace(/\\\n\s*/g, "");
  for (const [, keyword, rest] of text.matchAll(/^([^#\s]+) (.*)$/gm)) {
    if (keyword === "FROM") {
      stage = { workdir: "/", steps: [], env: {}, command: [] };
      stages[/^node:\S+ AS (\w+)$/.exec(rest)[1]] = stage;
    } else Object.assign(stage, instructions[keyword](stage, rest));
  }
  return stages;
}

/** Moves a container's absolute paths below `root`. */
export const rooted = (text: string, root: string) => text.replace(/(?<=^|[\s=])(?=\/(app|etc|var)\b)/g, () => root);

/** A folder that stands for a container's file system, with the work tree as /app and links for its volumes. */
export function containerRoot(files = {}, mounts: Record<string, string> = {}) {
  const root = scratchFolder(files);
  for (const [target, source] of Object.entries({ "/app": repositoryRoot, ...mounts })) {
    mkdirSync(dirname(join(root, target)), { recursive: true });
    symlinkSync(source, join(root, target));
  }
  return root;
}

/** The files of a container that are in no volume. */
export const filesIn = (root: string) => globSync("**", { cwd: root, dot: true, followSymbolicLinks: false }).sort();

/** Runs a stage's entry point as a plain process, on loopback and a free port. Nothing is inherited. */
export function startContainer(stage, root: string, { command = stage.command, env = {}, ...options } = {}) {
  const localized = Object.entries({ ...stage.env, ...env }).map(([name, value]) => [
    name,
    /PORT$/.test(name) ? "0" : rooted(value, root).replace("0.0.0.0", "127.0.0.1"),
  ]);
  const [program, ...args] = [...stage.entrypoint, ...command].map((word) => rooted(word, root));
  const cwd = join(root, stage.workdir);
  mkdirSync(cwd, { recursive: true });
  const own = { PATH: dirname(process.execPath), HOME: root, TMPDIR: root, ...Object.fromEntries(localized) };
  const container = startGroup(program, args, { cwd, env: own, ...options });
  const url = () => container.waitFor((output) => output.match(/http:\/\/[\w.]+:\d+\/graphql/)?.[0]);
  return { ...container, url };
}
