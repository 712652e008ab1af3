import { readdir } from "node:fs/promises";
import { basename, dirname, extname } from "node:path";
import type { Artifact, Contract } from "../../artifact/artifact.js";
import { compareText } from "../../diagnostics/order.js";

/** A contract's name is part of a file's name. */
export const CONTRACT_NAME = /^[A-Za-z0-9][\w-]{0,63}$/;

export interface ContractFile {
  readonly path: string;
  readonly artifact: Artifact;
  readonly contract: Contract;
}

/** `build/graph.public.json` for `build/graph.json`. */
export function contractPath(main: string, name: string): string {
  const extension = extname(main);
  return `${main.slice(0, main.length - extension.length)}.${name}${extension}`;
}

/** The contracts' artifacts that lie beside a file, but for those of the names in `except`. */
export async function contractsBeside(main: string, except: readonly string[] = []): Promise<ContractFile[]> {
  const extension = extname(main);
  const start = basename(main, extension).length + 1;
  const found: ContractFile[] = [];
  for (const file of (await readdir(dirname(main)).catch(() => [])).sort(compareText)) {
    const name = file.slice(start, file.length - extension.length);
    const path = contractPath(main, name);
    if (!CONTRACT_NAME.test(name) || basename(path) !== file || except.includes(name)) continue;
    // The reader loads graphql, which a cached composition has no other use for.
    const { readArtifact } = await import("../../artifact/read.js");
    const read = await readArtifact(path);
    if (read.ok && read.value.contract?.name === name) {
      found.push({ path, artifact: read.value, contract: read.value.contract });
    }
  }
  return found;
}
