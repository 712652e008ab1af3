import { createHash } from "node:crypto";
import { sortedBy } from "../../diagnostics/order.js";
import type { PlannedRun } from "../engine/compiled/planned-run.js";
import { stringifyExact } from "../exact-json.js";
import { isJsonObject } from "../json.js";
import type { Feature } from "../pipeline/feature.js";
import { namedInConnection } from "../subgraphs/headers/names.js";

function ordered(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(ordered);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(sortedBy(Object.keys(value), (name) => name).map((name) => [name, ordered(value[name])]));
}

/** The same for equal values, whatever the order of their keys. Numbers keep their digits. */
export const canonicalJson = (value: unknown): string => stringifyExact(ordered(value));

export const digestOf = (value: unknown): string => createHash("sha256").update(canonicalJson(value)).digest("hex");

/** `setup` stands for the config. Undefined when a feature cannot tell what the answer depends on. */
export async function cacheKeyOf(
  { version, plan, request, context }: PlannedRun,
  setup: string,
  features: readonly Feature[],
): Promise<string | undefined> {
  const parts: string[] = [];
  for (const feature of features) {
    const part = feature.cacheKey ? await feature.cacheKey(context) : "";
    if (part === undefined) return undefined;
    parts.push(part);
  }
  const { query, operationName, variables = {} } = request;
  const { authorization, connection } = context.headers;
  const credential = [authorization, namedInConnection(connection).includes("authorization")];
  return digestOf([setup, version, query, operationName, variables, plan.contents?.variant, credential, parts]);
}
