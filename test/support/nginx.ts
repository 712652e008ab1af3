import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder } from "./folder.js";

const binary = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "nginx"))
  .find(existsSync);

/** Skips the test without nginx, except under .ci/run. */
export function requireNginx(skip: (note: string) => never) {
  if (binary) return;
  if (process.env.REQUIRE_NGINX) throw new Error("nginx is not installed.");
  console.warn("nginx is not installed, so a test is skipped.");
  skip("nginx is not installed");
}

/** Below the ports that the system hands out, so that nothing takes it while nginx is stopped. */
async function freePort(): Promise<number> {
  const port = randomInt(20_000, 32_000);
  const server = createServer().listen(port, "127.0.0.1");
  const error = await once(server, "listening").then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error?.code === "EADDRINUSE") return freePort();
  if (error) throw error;
  await once(server.close(), "close");
  return port;
}

/** Serves a folder as one process with a prefix of its own, until the test ends. It can be stopped and started again. */
export async function startNginx(root: string) {
  const prefix = scratchFolder();
  const port = await freePort();
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(prefix, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http {
      ${temporary.join(" ")}
      log_format brief '$status $request_uri'; access_log access.log brief;
      server { listen 127.0.0.1:${port}; root "${root}"; }
    }`,
  );
  let stop = async () => {};
  onTestFinished(() => stop());

  async function start() {
    const pidFile = join(prefix, "nginx.pid");
    rmSync(pidFile, { force: true });
    const child = spawn(binary, ["-p", prefix, "-c", "nginx.conf", "-e", "stderr"], {
      stdio: ["ignore", "ignore", "pipe"],
    });
    let errors = "";
    child.stderr.on("data", (text) => {
      errors += text;
    });
    const exited = once(child, "close");
    stop = async () => {
      child.kill("SIGKILL");
      await exited;
    };
    // It writes the file once it listens.
    await expect.poll(() => existsSync(pidFile) || errors).toBe(true);
  }
  await start();
  const requests = () => readFileSync(join(prefix, "access.log"), "utf8").split("\n").filter(Boolean);
  return { url: `http://127.0.0.1:${port}`, start, stop: () => stop(), requests };
}
