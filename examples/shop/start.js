// Starts the shop's subgraphs, then runs `graphweld dev` in the repository's root.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { choosePorts } from "./ports.js";
import { startShop } from "./shop.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const query = "{ user(id: 1) { name orders { items { product { name reviews { rating } } } } } }";

const stopping = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stopping.abort());

/** Runs a command until it ends or this process is told to stop. Resolves to its exit status. */
async function graphweld(args, env) {
  if (stopping.signal.aborted) return 1;
  const child = spawn(process.execPath, ["bin/graphweld.js", ...args], {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: "inherit",
  });
  stopping.signal.addEventListener("abort", () => child.kill());
  process.once("exit", () => child.kill());
  const [status] = await once(child, "exit");
  return status ?? 1;
}

async function announceWhenReady(origin, urls) {
  const isReady = () =>
    fetch(`${origin}/health/ready`).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await isReady())) await sleep(50);
  const addresses = Object.entries({ gateway: `${origin}/graphql`, ...urls });
  console.log(`
The shop is running. Ctrl-C stops it.

${addresses.map(([name, url]) => `  ${name.padEnd(9)} ${url}`).join("\n")}

Open the gateway's address in a browser, or try a query that crosses all four subgraphs:

  curl ${origin}/graphql -H 'content-type: application/json' -d '${JSON.stringify({ query })}'
`);
}

const { ports, problems } = await choosePorts(process.env);
if (problems.length > 0) {
  console.error(problems.join("\n"));
  process.exit(2);
}

const shop = await startShop({ ports });
announceWhenReady(`http://127.0.0.1:${ports.gateway}`, shop.urls);
const status = await graphweld(["dev", "--port", `${ports.gateway}`], shop.env);
await shop.stop();
process.exit(stopping.signal.aborted ? 0 : status);
