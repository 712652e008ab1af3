import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate, inflateRaw } from "node:zlib";

type Decoder = (body: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const MAX_CODINGS = 2;

const hasZlibHeader = (body: Buffer) =>
  body.length >= 2 && (body.readUInt8(0) & 0x0f) === 8 && body.readUInt16BE(0) % 31 === 0;

const decoders = new Map<string, Decoder>([
  ["gzip", promisify(gunzip)],
  ["x-gzip", promisify(gunzip)],
  ["br", promisify(brotliDecompress)],
  // Some servers leave out the wrapper that HTTP asks for.
  ["deflate", (body, options) => promisify(hasZlibHeader(body) ? inflate : inflateRaw)(body, options)],
]);

/** Undoes a `Content-Encoding`, off the main thread. It stops with `ERR_BUFFER_TOO_LARGE` on passing `maxBytes`. */
export async function decompress(body: Buffer, encoding: string, maxBytes: number): Promise<Buffer> {
  const codings = (encoding.toLowerCase().match(/[^\s,]+/g) ?? []).filter((coding) => coding !== "identity");
  if (codings.length > MAX_CODINGS) throw new Error(`it has more than ${MAX_CODINGS} encodings`);
  let decoded = body;
  for (const coding of codings.reverse()) {
    const decode = decoders.get(coding);
    if (!decode) throw new Error(`the encoding ${coding.slice(0, 40)} is not gzip, deflate or br`);
    decoded = await decode(decoded, { maxOutputLength: maxBytes });
  }
  return decoded;
}
