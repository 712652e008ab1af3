import { decodeUnicode, detectEncoding, type Encoding } from "./decode-unicode.js";
import { type Failure, fail, type Outcome, succeed } from "./diagnostic.js";
import { findMergeConflicts } from "./merge-conflicts.js";
import { refuse } from "./problem.js";
import { locate, type SourceText } from "./source.js";

const SAVE_AS_UTF8 = "Save the file as UTF-8.";

/** Without byte-order marks, of which careless tools leave two, and without the end-of-file mark of DOS. */
function normalise(decoded: string): string {
  const text = decoded.slice(decoded.search(/[^\ufeff]|$/), decoded.endsWith("\u001a") ? -1 : undefined);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function refuseAfter(before: SourceText, cause: (line: number) => string, help: string): Failure {
  const location = locate({ file: before.file, text: `${before.text}\ufffd` }, before.text.length);
  return refuse("FILE_ENCODING", `${before.file} ${cause(location.line)}.`, { locations: [location], help });
}

function binary(file: string): Failure {
  return refuse("FILE_ENCODING", `${file} is a binary file, not text.`, {
    locations: [{ file, line: 1, column: 1 }],
    help: "Check the path. Unpack the file first if it is compressed, or export it as plain UTF-8 text.",
  });
}

function looksBinary(bytes: Buffer, encoding: Encoding): boolean {
  const head = bytes.subarray(0, 512);
  const start = encoding === "UTF-8" ? head.toString("latin1") : decodeUnicode(head, encoding).text;
  return /[^\t\n\f\r -\uffff]/.test(start.split("\n", 1)[0] ?? "") || start.startsWith("\x89PNG");
}

function endsInsideCharacter(rest: Buffer, encoding: Encoding): boolean {
  if (encoding !== "UTF-8") return rest.length < 4;
  return rest.length > 1 && rest.length < 4 && new TextDecoder().decode(rest, { stream: true }) === "";
}

function undecodable(before: SourceText, rest: Buffer, encoding: Encoding): Failure {
  if (endsInsideCharacter(rest, encoding)) {
    const cause = (line: number) => `is cut short: it ends inside a ${encoding} character on line ${line}`;
    return refuseAfter(before, cause, "Copy or save the file again, as UTF-8.");
  }
  if (encoding !== "UTF-8")
    return refuseAfter(before, (line) => `is not valid ${encoding} on line ${line}`, SAVE_AS_UTF8);
  const byte = `0x${rest.toString("hex", 0, 1).toUpperCase()}`;
  return refuseAfter(
    before,
    (line) =>
      `is not UTF-8: line ${line} has the byte ${byte}, so its encoding is a legacy code page such as Windows-1252 (Latin-1)`,
    `${SAVE_AS_UTF8} Or convert it, naming its code page: iconv -f WINDOWS-1252 -t UTF-8 OLD > NEW`,
  );
}

/** Turns a file's bytes into text with `\n` for every line end, or says why they are not text that is fit to parse. */
export function decodeText(bytes: Uint8Array, file: string): Outcome<SourceText> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = detectEncoding(buffer);
  const { text, faultAt } = decodeUnicode(buffer, encoding);
  const source = { file, text: normalise(text) };

  const zero = source.text.indexOf("\0");
  if (zero === -1 && faultAt === undefined) {
    const conflicts = findMergeConflicts(source);
    return conflicts.length > 0 ? fail(conflicts) : succeed(source);
  }
  if (looksBinary(buffer, encoding)) return binary(file);
  if (zero === -1) return undecodable(source, buffer.subarray(faultAt), encoding);
  return refuseAfter(
    { file, text: source.text.slice(0, zero) },
    (line) => `has a zero byte on line ${line}, so it is damaged or mixes encodings`,
    `${SAVE_AS_UTF8} PowerShell's >> appends UTF-16, even to a UTF-8 file.`,
  );
}
