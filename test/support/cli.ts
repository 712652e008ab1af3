import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { scratchFolder } from "./folder.js";

export const repositoryRoot = fileURLToPath(new URL("../..", import.meta.url));
export const bin = fileURLToPath(new URL("../../bin/graphweld.js", import.meta.url));

export interface RunOptions {
  cwd: string;
  env?: Record<string, string | undefined>;
}

/** Starts the built binary. It is killed, if it still runs, when the test ends. */
export function startGraphweld(args: string[], { cwd, env }: RunOptions) {
  const child = spawn(process.execPath, [bin, ...args], {
    cwd,
    env: { ...process.env, APOLLO_TELEMETRY_DISABLED: "1", XDG_CACHE_HOME: scratchFolder(), ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const exited = once(child, "close").then(([status]) => status as number | null);
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  return { child, output, exited };
}

/** Runs the built binary to its end. */
export async function graphweld(args: string[], options: RunOptions) {
  const { output, exited } = startGraphweld(args, options);
  const status = await exited;
  return { status, ...output };
}

/** Runs a command with `--format json`, and adds the exit status to its document. */
export async function graphweldJson(args: string[], options: RunOptions) {
  const { status, stdout } = await graphweld([...args, "--format", "json"], options);
  return { ...JSON.parse(stdout), status };
}
