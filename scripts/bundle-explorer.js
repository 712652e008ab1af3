// Bundles explorer/ into dist/explorer, so that the installed package needs neither React nor a CDN.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { noticesOf } from "./licences.js";

/** In dist. */
export const BUNDLE_FOLDER = "explorer";
const OUTPUTS = ["app.js", "app.css", "icon.svg", "licenses.txt"];

/** Contents decide, because git gives files new times. */
function fingerprintOf(root) {
  const sources = readdirSync(join(root, "explorer"), { recursive: true }).map((file) => join("explorer", file));
  const hash = createHash("sha256").update(readFileSync(fileURLToPath(import.meta.url)));
  for (const file of ["package-lock.json", ...sources.sort()]) {
    if (statSync(join(root, file)).isFile()) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** Resolves with whether there was anything to do. */
export async function bundleExplorer(root) {
  const outdir = join(root, "dist", BUNDLE_FOLDER);
  const stamp = join(outdir, ".fingerprint");
  const fingerprint = fingerprintOf(root);
  const isComplete = [stamp, ...OUTPUTS.map((file) => join(outdir, file))].every(existsSync);
  if (isComplete && readFileSync(stamp, "utf8") === fingerprint) return false;

  // Imported late: on a fresh clone, this file is loaded before anything is installed.
  const { build } = await import("esbuild");
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { app: "explorer/main.tsx", icon: "explorer/icon.svg" },
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    format: "iife",
    target: "es2023",
    jsx: "automatic",
    loader: { ".svg": "copy" },
    banner: { js: "/*! Third-party licences: licenses.txt, beside this file. */" },
    logLevel: "error",
  });
  const preface = readFileSync(join(root, "explorer/notice.txt"), "utf8").trim();
  writeFileSync(join(outdir, "licenses.txt"), noticesOf(root, metafile, preface));
  writeFileSync(stamp, fingerprint);
  return true;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundleExplorer(process.cwd());
