import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { badRequest, Rejection } from "./rejection.js";

function tooLarge(maxBytes: number): Rejection {
  return new Rejection(413, "REQUEST_TOO_LARGE", `The body is larger than ${maxBytes} bytes (limits.max_body_bytes).`);
}

function decode(chunks: readonly Buffer[]): string | Rejection {
  const bytes = (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks);
  if (!isUtf8(bytes)) return badRequest("The body is not UTF-8.");
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/**
 * Reads a body as text. One that is too large is refused at once, and the rest of it is discarded as it comes:
 * closing the connection under a client that is still sending would hide the answer from it.
 */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<string | Rejection> {
  return new Promise((resolve) => {
    if (Number(request.headers["content-length"]) > maxBytes) return resolve(tooLarge(maxBytes));
    let chunks: Buffer[] | undefined = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      if (!chunks) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size <= maxBytes) return;
      chunks = undefined;
      resolve(tooLarge(maxBytes));
    });
    request.on("end", () => chunks && resolve(decode(chunks)));
    request.on("error", () => resolve(badRequest("The body was cut short.")));
  });
}
