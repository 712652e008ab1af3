// Starts the three services, then `graphweld dev` in front of them. Arguments go to that command.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { startServices } from "./services.js";

const services = await startServices((name, query) => console.error(`${name} was asked: ${query.slice(0, 160)}`));

const gateway = spawn(process.execPath, ["../../bin/graphweld.js", "dev", ...process.argv.slice(2)], {
  cwd: fileURLToPath(new URL(".", import.meta.url)),
  env: { ...process.env, ...services.env },
  stdio: "inherit",
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => gateway.kill(signal));
gateway.on("exit", (status) => process.exit(status ?? 0));
