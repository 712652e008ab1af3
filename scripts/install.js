// Runs before any dependency exists, so it imports only Node's own modules.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** Whether node_modules holds what the lock file lists. Versions decide, because git gives files new times. */
export function isInstalled(root) {
  const wanted = Object.entries(readJson(join(root, "package-lock.json")).packages).filter(([path]) => path !== "");
  return wanted.every(([path, { version, optional }]) => {
    try {
      return readJson(join(root, path, "package.json")).version === version;
    } catch {
      return optional === true;
    }
  });
}

/** Installs from the lock file, and returns npm's exit status. */
export function install(root) {
  console.error("Installing dependencies with npm ci.");
  // The flags overrule what NODE_ENV=production, `npm install --global` or `npm pack --dry-run` hands down.
  const args = [
    "ci",
    "--include=dev",
    "--global=false",
    "--dry-run=false",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
  ];
  // stdout is left to the command that needed the install, such as `npm pack --json`.
  const options = { cwd: root, stdio: ["ignore", process.stderr, process.stderr] };
  const npm = process.env.npm_execpath ?? "";
  const { status } =
    basename(npm) === "npm-cli.js"
      ? spawnSync(process.execPath, [npm, ...args], options)
      : spawnSync(`npm ${args.join(" ")}`, { ...options, shell: true });
  return status ?? 1;
}
