import { z } from "zod";
import type { Answer } from "../engine/engine.js";
import type { SubgraphReply } from "../subgraphs/exchange.js";
import { sendable } from "./views.js";

const refusal = z.strictObject({
  status: z.int().min(400).max(599),
  message: z.string(),
  code: z.string().default("PLUGIN_REFUSED"),
  headers: z.record(z.string(), z.string()).default({}),
});

const fields = z.record(z.string(), z.unknown());
const error = z.object({ message: z.string().min(1), path: z.unknown().optional(), extensions: fields.optional() });
const answer = z
  .strictObject({ data: fields.nullish(), errors: z.array(error).optional() })
  .refine(({ data, errors = [] }) => data || errors.length > 0, "It needs data or errors.");

const response = z.object({ status: z.int().min(200).max(599), headers: z.instanceof(Headers), body: z.string() });

function checked<Value>(schema: z.ZodType<Value>, value: unknown, fault: string): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw new Error(`${fault}: ${z.prettifyError(result.error)}`);
}

/** Each of these throws when a hook gave something else. */
export function refusalOf(returned: unknown): Answer {
  const { status, message, code, headers } = checked(refusal, returned, "It must return nothing or a refusal");
  const body = JSON.stringify({ errors: [{ message, extensions: { code } }] });
  return { kind: "request-error", status, body, headers: sendable(new Headers(headers), "response").flat() };
}

export function subgraphReplyOf(returned: unknown): SubgraphReply {
  const body = Buffer.from(JSON.stringify(checked(answer, returned, "It must return nothing, data or errors")));
  return { ok: true, status: 200, headers: {}, body, masksErrors: false };
}

export function responseOf(changed: unknown): { status: number; headers: Headers; body: string } {
  return checked(response, changed, "It left an invalid response");
}
