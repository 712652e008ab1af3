import { InvalidArgumentError } from "commander";
import type { InputLog } from "../compose/sources/input-log.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";

/** Refuses an `--out` that can name no file, before the time that composing takes. */
export function parseOut(out: string): string {
  if (out === "-" || out === "/dev/stdout") {
    throw new InvalidArgumentError("The artifact goes to a file. `graphweld print supergraph` then prints its SDL.");
  }
  if (/(^|[\\/])\.{0,2}$/.test(out)) throw new InvalidArgumentError("Name a file, such as build/supergraph.json.");
  return out;
}

/** What speaks against writing the artifact to `out`, given the files that were read for it. */
export async function judgeOut(out: string, inputs: InputLog): Promise<Diagnostic[]> {
  const file = displayPath(out);
  if (await inputs.includes(out)) {
    const message = `--out would overwrite ${file}, which is one of the files that compose reads.`;
    const help = "Write the artifact to another path, or narrow the glob that matches this one.";
    return [problem("OUTPUT_IS_INPUT", message, { help })];
  }
  if (!/\.(graphqls?|gql)$/i.test(out)) return [];
  const help = "Give --out a .json name. For another router, save the output of `graphweld print supergraph`.";
  return [problem("OUTPUT_NOT_SDL", `${file} holds a JSON artifact, not SDL.`, { severity: "warning", help })];
}
