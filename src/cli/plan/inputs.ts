import { existsSync } from "node:fs";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import { engineDefaults } from "../../gateway/config/defaults.js";
import { loadSettings, type Settings } from "../../gateway/config/settings.js";
import type { CompiledOptions } from "../../gateway/engine/compiled/compiled-graph.js";
import { isJsonObject, type JsonObject } from "../../gateway/json.js";

const MAX_INPUT_BYTES = 16 * 1024 * 1024;

export type PlanSettings = CompiledOptions & Pick<Settings, "overrideLabels">;

/** Every operation and every JSON object has a brace, and few paths do. */
export async function readTextOrFile(argument: string, name: string): Promise<Outcome<SourceText>> {
  if (!argument.includes("{") || existsSync(argument)) return readTextFile(argument, { maxBytes: MAX_INPUT_BYTES });
  return succeed({ file: `<${name}>`, text: argument.replace(/\r\n?/g, "\n") });
}

export async function readVariables(argument = "{}"): Promise<Outcome<JsonObject>> {
  const source = await readTextOrFile(argument, "variables");
  if (!source.ok) return source;
  const help = `Give an object, such as --variables '{"full":true}'.`;
  try {
    const variables: unknown = JSON.parse(source.value.text);
    return isJsonObject(variables)
      ? succeed(variables)
      : refuse("USAGE", "--variables is not a JSON object.", { help });
  } catch (error) {
    return refuse("USAGE", `--variables is not JSON: ${messageOf(error)}.`, { help });
  }
}

/** A gateway.yaml that nobody named may need secrets that only the gateway has, so its faults are only warnings. */
export async function readPlanSettings(config: string | undefined): Promise<Outcome<PlanSettings>> {
  const settings = await loadSettings({ config }, process.env);
  if (settings.ok || config !== undefined) return settings;
  return succeed(
    { ...engineDefaults, overrideLabels: new Map() },
    settings.diagnostics.map((found) => ({
      ...found,
      severity: "warning",
      message: `${found.message} The plan is made without the gateway's config.`,
    })),
  );
}
