import { createHash } from "node:crypto";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { version as graphqlVersion } from "graphql";
import type { Artifact } from "../../artifact/artifact.js";
import { writeAtomically } from "../../artifact/atomic-write.js";
import { COMPOSER_VERSION } from "../../compose/config/federation-version.js";
import type { Project } from "../../compose/project.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";

const MAX_ENTRIES = 8;

const own: { version: string } = createRequire(import.meta.url)("../../../package.json");

const hashOf = (text: string) => createHash("sha256").update(text).digest("hex");

/** Named by all that the result depends on. The project includes its files' names, because hints point into them. */
export function cacheFileFor(project: Project, folder: string): string {
  return join(folder, hashOf(JSON.stringify([own.version, COMPOSER_VERSION, graphqlVersion, project])));
}

/** Undefined when the entry is missing or damaged. */
export async function readCached(file: string): Promise<Outcome<Artifact> | undefined> {
  const [checksum, json = ""] = (await readFile(file, "utf8").catch(() => "")).split("\n");
  return checksum === hashOf(json) ? JSON.parse(json) : undefined;
}

async function dropOldest(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const entries = await Promise.all(paths.map(async (path) => ({ path, time: (await stat(path)).mtimeMs })));
  for (const { path } of entries.sort((a, b) => b.time - a.time).slice(MAX_ENTRIES)) await rm(path, { force: true });
}

/** A cache that cannot be written costs time and nothing else, so no failure is reported. */
export async function writeCached(file: string, composed: Outcome<Artifact>): Promise<void> {
  const json = JSON.stringify(composed);
  await writeAtomically(file, `${hashOf(json)}\n${json}`);
  await dropOldest(dirname(file)).catch(() => undefined);
}
