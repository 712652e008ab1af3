import { isUtf8 } from "node:buffer";

export type Encoding = "UTF-8" | "UTF-16LE" | "UTF-16BE" | "UTF-32LE" | "UTF-32BE";

export interface Decoded {
  /** All of the text, or what comes before the fault. */
  readonly text: string;
  /** The offset of the first byte that is not valid in the encoding. */
  readonly faultAt?: number;
}

/**
 * By the byte-order mark, or else by where the zero bytes of the first character are. Every format that we read
 * starts with an ASCII character.
 */
export function detectEncoding([a, b, c, d]: Buffer): Encoding {
  if (a === 0 && b === 0 && ((c === 0xfe && d === 0xff) || (c === 0 && d))) return "UTF-32BE";
  if (((a === 0xff && b === 0xfe) || (a && b === 0)) && c === 0 && d === 0) return "UTF-32LE";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return "UTF-16BE";
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return "UTF-16LE";
  return "UTF-8";
}

function decodeUtf8(bytes: Buffer): Decoded {
  const text = bytes.toString("utf8");
  if (isUtf8(bytes)) return { text };
  // Each bad byte became U+FFFD, which the file may also hold in its own right.
  let offset = 0;
  let index = 0;
  for (const match of text.matchAll(/\ufffd/g)) {
    offset += Buffer.byteLength(text.slice(index, match.index));
    index = match.index;
    if (bytes.toString("hex", offset, offset + 3) !== "efbfbd") break;
  }
  return { text: text.slice(0, index), faultAt: offset };
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean): Decoded {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const text = (bigEndian ? Buffer.from(whole).swap16() : whole).toString("utf16le");
  const unpaired = text.search(/\p{Surrogate}/u);
  if (unpaired !== -1) return { text: text.slice(0, unpaired), faultAt: unpaired * 2 };
  return whole.length === bytes.length ? { text } : { text, faultAt: whole.length };
}

/** Node has no decoder for UTF-32, so this rewrites it as UTF-16. */
function decodeUtf32(bytes: Buffer, bigEndian: boolean): Decoded {
  const units = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  let offset = 0;
  for (; offset + 4 <= bytes.length; offset += 4) {
    const point = bigEndian ? bytes.readUInt32BE(offset) : bytes.readUInt32LE(offset);
    if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) break;
    if (point <= 0xffff) length = units.writeUInt16LE(point, length);
    else length += units.write(String.fromCodePoint(point), length, "utf16le");
  }
  const text = units.toString("utf16le", 0, length);
  return offset === bytes.length ? { text } : { text, faultAt: offset };
}

export function decodeUnicode(bytes: Buffer, encoding: Encoding): Decoded {
  if (encoding === "UTF-8") return decodeUtf8(bytes);
  return (encoding.startsWith("UTF-16") ? decodeUtf16 : decodeUtf32)(bytes, encoding.endsWith("BE"));
}
