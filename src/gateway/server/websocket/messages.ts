import { parseExact } from "../../exact-json.js";
import { isJsonObject, type JsonObject } from "../../json.js";

/** What a client may send in graphql-transport-ws. */
export type ClientMessage =
  | { readonly type: "connection_init"; readonly payload: JsonObject | undefined }
  | { readonly type: "ping" | "pong" }
  | { readonly type: "subscribe"; readonly id: string; readonly payload: JsonObject }
  | { readonly type: "complete"; readonly id: string };

/** Each answer repeats the id, and it is kept for as long as its operation. */
const MAX_ID_LENGTH = 1000;

function parse(text: string): unknown {
  try {
    return parseExact(text);
  } catch {
    return undefined;
  }
}

/** The message, or what is wrong with it. */
export function readMessage(text: string): ClientMessage | string {
  const message = parse(text);
  if (!isJsonObject(message)) return "A message must be a JSON object.";
  const { type, id } = message;
  const payload = message.payload ?? undefined;
  if (payload !== undefined && !isJsonObject(payload)) return '"payload" must be an object.';
  if (type === "connection_init") return { type, payload };
  if (type === "ping" || type === "pong") return { type };
  if (type !== "subscribe" && type !== "complete") return '"type" is not one that a graphql-transport-ws client sends.';
  if (typeof id !== "string" || id === "" || id.length > MAX_ID_LENGTH) {
    return `"id" must be a string of 1 to ${MAX_ID_LENGTH} characters.`;
  }
  if (type === "complete") return { type, id };
  return payload ? { type, id, payload } : 'A subscribe message needs a "payload".';
}

/** `payload` is JSON already. */
export function messageAbout(id: string, type: "next" | "error" | "complete", payload?: string | Buffer): string {
  return `{"id":${JSON.stringify(id)},"type":"${type}"${payload === undefined ? "" : `,"payload":${payload}`}}`;
}

/** The errors of a response that has no data. A plugin's answer may be any text, which then becomes the message. */
export function errorsIn(body: string): unknown[] | undefined {
  const response = parse(body);
  if (isJsonObject(response) && "data" in response) return undefined;
  const errors = isJsonObject(response) ? response.errors : undefined;
  return Array.isArray(errors) && errors.length > 0 ? errors : [{ message: body }];
}
