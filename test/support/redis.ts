import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { scratchFolder } from "./folder.js";
import { freePort, serverProgram } from "./server-program.js";

const { binary, required } = serverProgram("redis-server", "REQUIRE_REDIS");
export const requireRedis = required;

/** Runs an empty Redis with a password on loopback, until the test ends. It can be stopped, frozen and started again. */
export async function startRedis(password = "hunter/2@secret") {
  const port = await freePort();
  const args = ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", "--requirepass", password];
  const cwd = scratchFolder();
  let child: ReturnType<typeof spawn>;
  let exited: Promise<unknown>;

  async function start() {
    child = spawn(binary, args, { cwd, stdio: ["ignore", "pipe", "ignore"] });
    exited = once(child, "close");
    let output = "";
    child.stdout.on("data", (text) => {
      output += text;
    });
    await expect.poll(() => output, { interval: 10 }).toContain("Ready to accept connections");
  }

  async function stop() {
    child.kill("SIGKILL");
    await exited;
  }

  onTestFinished(stop);
  await start();
  const env = { ...process.env, REDISCLI_AUTH: password };
  return {
    url: `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`,
    start,
    stop,
    /** Its connections stay open and new ones are accepted, but nothing is answered until `thaw`. */
    freeze: () => child.kill("SIGSTOP"),
    thaw: () => child.kill("SIGCONT"),
    command: (...words: string[]) =>
      execFileSync("redis-cli", ["-p", `${port}`, ...words], { env, encoding: "utf8" }).trim(),
  };
}
