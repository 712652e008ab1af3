import { execFileSync } from "node:child_process";
import { symlinkSync, truncateSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decodeText, readTextFile } from "../../src/diagnostics/text-file.js";
import { scratchFolder } from "../support/folder.js";
import { placesOf, unwrap } from "../support/inputs.js";

const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0) ?? 0).buffer);
const encoders = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-16LE": (text: string) => Buffer.from(text, "utf16le"),
  "UTF-16BE": (text: string) => Buffer.from(text, "utf16le").swap16(),
  "UTF-32LE": utf32,
  "UTF-32BE": (text: string) => utf32(text).swap32(),
};
const decode = (bytes: Uint8Array | string) => decodeText(Buffer.from(bytes), "a.graphql");

describe("decodeText", () => {
  it.each(Object.entries(encoders))("gives the same text from %s, with any mark and line end", (_name, encode) => {
    const lines = fc.array(fc.string({ unit: "grapheme" }), { maxLength: 4 });
    fc.assert(
      fc.property(lines, fc.constantFrom("", "\ufeff"), fc.constantFrom("\n", "\r\n", "\r"), (rest, mark, end) => {
        const all = ["# é 😀 \ufffd", ...rest];
        expect(unwrap(decode(encode(mark + all.join(end)))).text).toBe(all.join("\n"));
      }),
      { seed: 1, numRuns: 50 },
    );
  });

  it("refuses a legacy code page by name, at the first bad byte", () => {
    const outcome = decode(Buffer.concat([Buffer.from("# \ufffd\r\n"), Buffer.from('"café" scalar A', "latin1")]));
    expect(placesOf(outcome)).toEqual(["FILE_ENCODING a.graphql:2:5"]);
    expect(outcome.diagnostics[0].message).toMatch(/line 2 has the byte 0xE9.*Windows-1252/);
  });

  it.each([
    ["gzip", gzipSync("type Query"), "binary"],
    ["a zip archive", Buffer.from("PK\u0003\u0004\u0014\0\0\0"), "binary"],
    ["zeros", Buffer.alloc(64), "binary"],
    ["UTF-16 appended to UTF-8", Buffer.concat([Buffer.from("# a\n"), encoders["UTF-16LE"]("# b")]), "mixes encodings"],
    ["half a UTF-16 character", encoders["UTF-16LE"]("\ufeff# a").subarray(0, -1), "cut short"],
    ["half a UTF-8 character", Buffer.from("# 😀").subarray(0, -1), "cut short"],
    ["an unpaired surrogate", encoders["UTF-16LE"]("# \ud800 and more"), "not valid UTF-16LE"],
  ])("refuses %s", (_name, bytes, cause) => {
    expect(decode(bytes).diagnostics).toMatchObject([
      { code: "FILE_ENCODING", message: expect.stringContaining(cause) },
    ]);
  });

  it("finds each merge conflict, even inside a description or half resolved", () => {
    const text = '"""\r\n<<<<<<< HEAD\r\na\r\n=======\r\nb\r\n>>>>>>> topic\r\n"""\r\n>>>>>>> topic\r\n';
    expect(placesOf(decode(text))).toEqual(["MERGE_CONFLICT a.graphql:2:1", "MERGE_CONFLICT a.graphql:8:1"]);
  });

  it("takes a Markdown underline for what it is", () => {
    const text = '"""\nHeading\n=======\n<<<<<<<<<<<<\n"""\nscalar A';
    expect(unwrap(decode(text)).text).toBe(text);
  });
});

describe("readTextFile", () => {
  it("names what is wrong with a path", async () => {
    const folder = scratchFolder({ big: "", "sub/file": "" });
    truncateSync(join(folder, "big"), 1025);
    symlinkSync("loop", join(folder, "loop"));
    const read = async (name: string) => (await readTextFile(join(folder, name), { maxBytes: 1024 })).diagnostics[0];
    expect(await read("big")).toMatchObject({ code: "FILE_TOO_LARGE", message: expect.stringContaining("1024 bytes") });
    expect(await read("sub")).toMatchObject({ code: "FILE_UNREADABLE", message: expect.stringContaining("a folder") });
    expect(await read("loop")).toMatchObject({ code: "FILE_UNREADABLE", message: expect.stringContaining("a loop") });
    expect(await read("big/file")).toMatchObject({ code: "FILE_NOT_FOUND" });
  });

  it.skipIf(process.platform === "win32")("reads a pipe, and stops reading an endless device", async () => {
    const pipe = join(scratchFolder(), "pipe");
    execFileSync("mkfifo", [pipe]);
    const [read] = await Promise.all([readTextFile(pipe, { maxBytes: 1024 }), writeFile(pipe, "scalar A")]);
    expect(unwrap(read).text).toBe("scalar A");
    expect(placesOf(await readTextFile("/dev/zero", { maxBytes: 1024 }))).toEqual(["FILE_TOO_LARGE"]);
  });
});
