import { lstatSync } from "node:fs";
import { basename } from "node:path";
import type { z } from "zod";
import { type Config, readConfig, type TextReader } from "../config/read-config.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { readTextFile } from "../diagnostics/text-file.js";

const DEFAULT_CONFIG = "gateway.yaml";

/** The file that `--gateway-config` names, or else the default if there is one. */
export function gatewayConfigPath(flag: string | undefined): string | undefined {
  return flag ?? (lstatSync(DEFAULT_CONFIG, { throwIfNoEntry: false }) && DEFAULT_CONFIG);
}

/**
 * Reads gateway.yaml for some of its keys. The rest may name secrets that only the gateway has, so its references need not
 * resolve. `outline` judges the file as it is written, and `schema` once those keys are expanded.
 */
export async function readGatewaySection<Value>(
  path: string,
  keys: readonly string[],
  outline: z.ZodType<Record<string, unknown>>,
  schema: z.ZodType<Value>,
): Promise<Outcome<Config<Value>>> {
  const written = await readConfig(path, outline, { env: undefined });
  if (!written.ok) return written;
  const { source, value } = written.value;
  const needed = JSON.stringify(keys.map((key) => value[key]));
  const variablesIn = (text: string): string[] => text.match(/(?<=\$\{env\.)[^:}]+/g) ?? [];
  const idle = variablesIn(source.text).filter((name) => !variablesIn(needed).includes(name));
  const env = { ...process.env, ...Object.fromEntries(idle.map((name) => [name, "unused"])) };
  const files: TextReader = {
    async readText(file, options) {
      if (file === path) return succeed(source);
      return needed.includes(basename(file)) ? readTextFile(file, options) : succeed({ file, text: "unused" });
    },
  };
  return readConfig(path, schema, { env, files });
}
