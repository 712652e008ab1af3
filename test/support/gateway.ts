import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { type Artifact, serializeArtifact } from "../../src/artifact/artifact.js";
import { startGraphweld } from "./cli.js";
import { scratchFolder } from "./folder.js";

export interface GatewayOptions {
  /** Saved as supergraph.json before the start. */
  artifact?: Artifact | string;
  /** Saved as gateway.yaml. */
  config?: object;
  engine?: string;
  /** The default is a new folder. */
  cwd?: string;
  args?: string[];
  env?: Record<string, string>;
}

/** Puts an artifact, or any text, at a path in one step. */
export function replaceFile(path: string, content: Artifact | string) {
  writeFileSync(`${path}.next`, typeof content === "string" ? content : serializeArtifact(content));
  renameSync(`${path}.next`, path);
}

export function postGraphql(url: string, body: object, { headers = {}, ...init }: RequestInit = {}) {
  const all = { "content-type": "application/json", ...headers };
  return fetch(url, { method: "POST", headers: all, body: JSON.stringify(body), ...init });
}

/** Runs `graphweld serve` on a free port until the test ends. Resolves once it listens, ready or not. */
export async function launchGateway(options: GatewayOptions = {}) {
  const { artifact, config, engine, cwd = scratchFolder(), args = [], env } = options;
  const artifactPath = join(cwd, "supergraph.json");
  if (artifact !== undefined) replaceFile(artifactPath, artifact);
  if (config) writeFileSync(join(cwd, "gateway.yaml"), JSON.stringify(config));
  const flags = ["--port", "0", ...(engine ? ["--engine", engine] : []), ...args];
  const { child, output, exited } = startGraphweld(["serve", ...flags], { cwd, env });

  /** The whole log lines so far: all of them, or those with this code or with this text in their message. */
  const logs = (wanted = "") =>
    (output.stdout.match(/.+\n/g) ?? [])
      .map((line) => JSON.parse(line))
      .filter(({ code, msg = "" }) => code === wanted || msg.includes(wanted));

  /** Fails with the gateway's output when `find` gives nothing in time, or the gateway ends first. */
  async function waitFor(subject: string, find: () => unknown) {
    const state = async () => {
      if (await find()) return "found";
      return child.stdout.closed ? "ended" : `waiting after:\n${output.stdout}${output.stderr}`;
    };
    await expect.poll(state, { message: subject, interval: 10 }).toMatch(/^(found|ended)$/);
    if (child.stdout.closed && !(await find())) throw new Error(`No ${subject}:\n${output.stdout}${output.stderr}`);
  }

  /** Resolves with the `count`th line that `logs(wanted)` gives. */
  async function waitForLog(wanted: string, count = 1) {
    await waitFor(`log line ${wanted}`, () => logs(wanted).length >= count);
    return logs(wanted)[count - 1];
  }

  const { url } = await waitForLog("Listening on");
  const get = (path: string) => fetch(new URL(path, url), { headers: { "apollo-require-preflight": "true" } });
  const post = (body: object, init?: RequestInit) => postGraphql(url, body, init);
  const readiness = async () => (await get("/health/ready")).json();

  return {
    ...{ url, cwd, artifactPath, child, output, exited, logs, waitForLog, get, post, readiness },
    query: async (query: string, variables?: object) => (await post({ query, variables })).json(),
    replaceArtifact: (content: Artifact | string) => replaceFile(artifactPath, content),
    waitForVersion: ({ version }: { version: string }) =>
      waitFor(`version ${version}`, async () => (await readiness()).version === version),
  };
}

/** As `launchGateway`, but resolves once a supergraph serves. */
export async function startGateway(options: GatewayOptions) {
  const gateway = await launchGateway(options);
  await gateway.waitForLog("Serving version");
  return gateway;
}
