import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";

/** Starts a program as a terminal does, in a process group of its own. The group is killed when the test ends. */
export function startGroup(program: string, args: string[], options) {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"], detached: true });
  let printed = "";
  let running = true;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => {
      printed += text;
    });
  }
  // The pipes close only when every process that inherited them has ended.
  const ended = once(child, "close").then(([status]) => {
    running = false;
    return status;
  });
  const signalGroup = (signal) => void process.kill(-child.pid, signal);
  onTestFinished(async () => {
    if (running) signalGroup("SIGKILL");
    await ended;
  });

  /** Waits until `find` gets something from the output, and fails with that output if the program ends first. */
  async function waitFor(find, timeout = 60_000) {
    await expect.poll(async () => !running || (await find(printed)), { timeout }).toBeTruthy();
    if (!running) throw new Error(`${program} ended early:\n${printed}`);
    return find(printed);
  }
  return { child, ended, signalGroup, waitFor, output: () => printed };
}
