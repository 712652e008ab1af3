import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Project } from "../project.js";
import { hashOf, readEntry, writeEntry } from "./entries.js";

/** The place of one result in the cache. */
export interface CacheSlot<Value> {
  read(): Promise<Outcome<Value> | undefined>;
  write(outcome: Outcome<Value>): Promise<void>;
}

const noSlot = { read: async () => undefined, write: async () => undefined };

/** A composer that gives up may have run out of stack or memory, which another run need not. */
const UNREPEATABLE = /^(INTERNAL_ERROR|COMPOSER_FAILED)$/;

function toolVersions(): string[] {
  const manifests: { version: string }[] = [
    createRequire(import.meta.url)("../../../package.json"),
    createRequire(import.meta.url)("@apollo/composition/package.json"),
    createRequire(import.meta.url)("@apollo/federation-internals/package.json"),
    createRequire(import.meta.url)("graphql/package.json"),
  ];
  return manifests.map(({ version }) => version);
}

/** The bundle's files are named by their content, which tells apart two builds that have one version. */
function buildIdentity(): string[] {
  const bundle = new URL("../../../dist/bundle", import.meta.url);
  return existsSync(bundle) ? readdirSync(bundle).sort() : [];
}

/** Read at the start, because a command that keeps running may outlive its build. */
const tools = [toolVersions(), buildIdentity()];

function slotFor<Value>(cacheFolder: string | undefined, inputs: unknown, shelf = "compose"): CacheSlot<Value> {
  if (cacheFolder === undefined) return noSlot;
  const folder = join(cacheFolder, shelf);
  const key = hashOf(JSON.stringify([tools, inputs]));
  return {
    async read() {
      const json = await readEntry(folder, key);
      return json === undefined ? undefined : JSON.parse(json);
    },
    async write(outcome) {
      if (outcome.diagnostics.some(({ code }) => UNREPEATABLE.test(code))) return;
      await writeEntry(folder, key, JSON.stringify(outcome));
    },
  };
}

/** All that composition reads. It includes the files' names and the config's lines, because diagnostics point there. */
export function composedPartOf({ subgraphs, narrowedTo }: Project): Project {
  return { subgraphs, narrowedTo };
}

/** For what a project composes to. Without a folder, nothing is read or kept. */
export function compositionSlot(project: Project, cacheFolder: string | undefined): CacheSlot<Artifact> {
  return slotFor(cacheFolder, ["composition", composedPartOf(project)]);
}

/** For the artifacts of a project's contracts. */
export function contractsSlot(project: Project, cacheFolder: string | undefined): CacheSlot<Artifact[]> {
  return slotFor(cacheFolder, ["contracts", composedPartOf(project), project.contracts]);
}

/** For what a config lists, given all that reading it depends on. */
export function listingSlot<Listing>(inputs: unknown, cacheFolder: string | undefined): CacheSlot<Listing> {
  return slotFor(cacheFolder, inputs, "config");
}

/** What the slot holds, or else the result of `work`, which it then holds. */
export async function through<Value>(
  slot: CacheSlot<Value>,
  work: () => Promise<Outcome<Value>>,
): Promise<Outcome<Value>> {
  const cached = await slot.read();
  if (cached) return cached;
  const outcome = await work();
  await slot.write(outcome);
  return outcome;
}
