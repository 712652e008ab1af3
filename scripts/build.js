// Brings node_modules and dist up to date. Every npm script that needs them starts here, so each works on a fresh clone.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleCli, CLI_FOLDER } from "./bundle-cli.js";
import { BUNDLE_FOLDER, bundleExplorer } from "./bundle-explorer.js";
import { install, isInstalled } from "./install.js";
import { removeStaleOutput } from "./stale-output.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = join(root, "node_modules/typescript/bin/tsc");

async function build() {
  // `npm ci --omit=dev` after a build, as in an image, runs `prepare` too. It must not get the dev dependencies back.
  const installing = ["ci", "install"].includes(process.env.npm_command);
  if (installing && !existsSync(compiler) && existsSync(join(root, "dist/index.js"))) return 0;

  const ready = installing ? existsSync(compiler) : isInstalled(root);
  const installStatus = ready ? 0 : install(root);
  if (installStatus !== 0) return installStatus;

  const { status } = spawnSync(process.execPath, [compiler], { cwd: root, stdio: "inherit" });
  if (status !== 0) return status ?? 1;
  removeStaleOutput(join(root, "src"), join(root, "dist"), [BUNDLE_FOLDER, CLI_FOLDER]);
  await Promise.all([bundleExplorer(root), bundleCli(root)]);
  return 0;
}

const status = await build();
if (status !== 0) process.exit(status);
