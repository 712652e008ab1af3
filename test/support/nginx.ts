import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { scratchFolder } from "./folder.js";
import { freePort, serverProgram } from "./server-program.js";

const { binary, required } = serverProgram("nginx", "REQUIRE_NGINX");
export const requireNginx = required;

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
