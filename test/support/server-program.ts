import { randomInt } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";

/** Finds a server's binary. `required` skips the test without it, unless the variable is set, as under .ci/run. */
export function serverProgram(name: string, variable: string) {
  const binary = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find(existsSync);

  function required(skip: (note: string) => never) {
    if (binary) return;
    if (process.env[variable]) throw new Error(`${name} is not installed.`);
    console.warn(`${name} is not installed, so a test is skipped.`);
    skip(`${name} is not installed`);
  }
  return { binary, required };
}

/** Below the ports that the system hands out, so that nothing takes it while a server is stopped. */
export async function freePort(): Promise<number> {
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
