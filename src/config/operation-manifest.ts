import { z } from "zod";
import { messageOf } from "../diagnostics/problem.js";

export interface ListedOperation {
  readonly id?: string | undefined;
  readonly body: string;
}

const operationText = z.string().regex(/^\s*(\{|#|(query|mutation|subscription|fragment)\b)/);

/** Apollo's list of operations, or Relay's map from ids to texts. */
const manifestSchema = z.union([
  z
    .object({ operations: z.array(z.object({ id: z.coerce.string().optional(), body: z.string() })) })
    .transform(({ operations }) => operations),
  z.record(z.string(), operationText).transform((texts) => Object.entries(texts).map(([id, body]) => ({ id, body }))),
]);

/** Reads a persisted-query manifest. A fault completes a sentence that begins with the file's name. */
export function parseManifest(text: string): { operations: readonly ListedOperation[] } | { fault: string } {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    return { fault: `is not JSON (${messageOf(error)})` };
  }
  const { data: operations } = manifestSchema.safeParse(json);
  return operations ? { operations } : { fault: "is not a manifest of operations" };
}

/** Where each distinct string first stands in a JSON text. */
export function offsetsOfStrings(json: string): Map<string, number> {
  const offsets = new Map<string, number>();
  for (let start = json.indexOf('"'); start !== -1; ) {
    let end = start + 1;
    while (json[end] !== '"') end += json[end] === "\\" ? 2 : 1;
    const value: string = JSON.parse(json.slice(start, end + 1));
    if (!offsets.has(value)) offsets.set(value, start);
    start = json.indexOf('"', end + 1);
  }
  return offsets;
}
