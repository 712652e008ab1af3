import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate } from "node:zlib";
import { systemCodeOf } from "../../diagnostics/problem.js";
import { badRequest, Rejection } from "./rejection.js";

export interface BodyLimits {
  readonly maxBodyBytes: number;
  readonly bodyTimeoutMs: number;
}

type Decompress = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const decompressors = new Map<string, Decompress>([
  ["gzip", promisify(gunzip)],
  ["deflate", promisify(inflate)],
  ["br", promisify(brotliDecompress)],
]);

const ENCODINGS = [...decompressors.keys()].join(", ");
const wrongEncoding = new Rejection(415, "BAD_REQUEST", `Send the body uncompressed, or as one of: ${ENCODINGS}.`, [
  "accept-encoding",
  ENCODINGS,
]);

function tooLarge(maxBytes: number): Rejection {
  return new Rejection(413, "REQUEST_TOO_LARGE", `The body is larger than ${maxBytes} bytes (limits.max_body_bytes).`);
}

export function tooSlow(timeoutMs: number): Rejection {
  const message = `The body did not arrive within ${timeoutMs} ms (limits.body_timeout).`;
  return new Rejection(408, "REQUEST_BODY_TIMEOUT", message, ["connection", "close"]);
}

export function decode(bytes: Buffer): string | Rejection {
  if (!isUtf8(bytes)) return badRequest("The body is not UTF-8.");
  const text = bytes.toString();
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/**
 * A body that is too large is refused at once, and the rest of it is discarded as it comes: closing the connection
 * under a client that is still sending would hide the answer from it.
 */
function receive(request: IncomingMessage, { maxBodyBytes, bodyTimeoutMs }: BodyLimits): Promise<Buffer | Rejection> {
  return new Promise((resolve) => {
    if (Number(request.headers["content-length"]) > maxBodyBytes) return resolve(tooLarge(maxBodyBytes));
    if (request.destroyed) return resolve(badRequest("The body was cut short."));
    let chunks: Buffer[] | undefined = [];
    let size = 0;
    const timer = setTimeout(() => settle(tooSlow(bodyTimeoutMs)), bodyTimeoutMs);
    function settle(result: Buffer | Rejection): void {
      clearTimeout(timer);
      chunks = undefined;
      resolve(result);
    }
    request.on("data", (chunk: Buffer) => {
      if (!chunks) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBodyBytes) settle(tooLarge(maxBodyBytes));
    });
    request.on("end", () => chunks && settle((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks)));
    request.on("error", () => settle(badRequest("The body was cut short.")));
  });
}

/** Reads a body as text. The limit holds for what is sent and for what that expands to. */
export async function readBody(request: IncomingMessage, limits: BodyLimits): Promise<string | Rejection> {
  const encoding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  const decompress = decompressors.get(encoding);
  if (!decompress && encoding !== "identity") return wrongEncoding;
  const bytes = await receive(request, limits);
  if (bytes instanceof Rejection) return bytes;
  if (!decompress) return decode(bytes);
  return decompress(bytes, { maxOutputLength: limits.maxBodyBytes }).then(decode, (error) =>
    systemCodeOf(error) === "ERR_BUFFER_TOO_LARGE"
      ? tooLarge(limits.maxBodyBytes)
      : badRequest(`The body is not valid ${encoding}, which its content-encoding says it is.`),
  );
}
