import { subgraphsConfigSchema } from "../compose/config/schema.js";
import { parseConfig } from "../config/read-config.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import type { SourceText } from "../diagnostics/source.js";

/** What `compose` would refuse in a config whatever its references hold. No variable or included file is read. */
export async function faultsInConfig(source: SourceText): Promise<Diagnostic[]> {
  const files = { readText: async () => refuse("FILE_NOT_FOUND", "Included files are not read.") };
  const { diagnostics } = await parseConfig(source, subgraphsConfigSchema, { env: {}, files });
  return diagnostics.filter(({ code }) => code !== "CONFIG_VARIABLE_UNSET" && code !== "FILE_NOT_FOUND");
}
