import { open } from "node:fs/promises";
import { decodeText } from "./decode-text.js";
import type { Failure, Location, Outcome } from "./diagnostic.js";
import { messageOf, refuse, systemCodeOf } from "./problem.js";
import { displayPath, type SourceText } from "./source.js";

export { decodeText };

export interface ReadOptions {
  /** A larger file is refused before it is read. */
  readonly maxBytes: number;
  /** The place in a config file that names this file, shown when it cannot be read. */
  readonly namedAt?: Location;
}

const causes: Readonly<Record<string, readonly [cause: string, help: string]>> = {
  EISDIR: ["it is a folder", "Name a file inside it."],
  EACCES: ["permission is denied", "Check the permissions of the file and of its folders."],
  EPERM: ["permission is denied", "Check the permissions of the file and of its folders."],
  ELOOP: ["its symbolic links form a loop", "Point the link at a file."],
  ENAMETOOLONG: ["its name is too long", "Give the file's path here, not its content."],
};

/** `32 MB`. */
export function displaySize(bytes: number): string {
  return bytes >= 1024 * 1024 ? `${Number((bytes / 1024 / 1024).toFixed(1))} MB` : `${bytes} bytes`;
}

/** All of a stream, or nothing as soon as it passes `maxBytes`. */
export async function collectBytes(stream: AsyncIterable<Uint8Array>, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

export function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

/** It can be read only once, and a command that keeps running reads its files again. */
let standardInput: Promise<Buffer | undefined> | undefined;

async function readBytes(path: string, maxBytes: number): Promise<Buffer | undefined> {
  if (isStandardInput(path)) {
    // Opening /dev/stdin fails on Windows, and wherever the parent process gave a socket for a pipe.
    standardInput ??= collectBytes(process.stdin, maxBytes);
    return standardInput;
  }
  const handle = await open(path);
  try {
    const stats = await handle.stat();
    if (stats.isFile() && stats.size > 0) return stats.size > maxBytes ? undefined : await handle.readFile();
    // A pipe or a device does not know its size.
    return await collectBytes(handle.createReadStream({ autoClose: false }), maxBytes);
  } finally {
    await handle.close();
  }
}

/** Reads and decodes one of the user's files. `-` is standard input. */
export async function readTextFile(path: string, { maxBytes, namedAt }: ReadOptions): Promise<Outcome<SourceText>> {
  const file = isStandardInput(path) ? "<stdin>" : displayPath(path);
  const locations = namedAt ? [namedAt] : [];
  let bytes: Buffer | undefined;
  try {
    bytes = await readBytes(path, maxBytes);
  } catch (error) {
    const code = systemCodeOf(error) ?? "";
    if (code === "ENOENT" || code === "ENOTDIR") {
      const base = namedAt ? `the folder of ${namedAt.file}` : "the working directory";
      const help = `Check the path, which is relative to ${base}.`;
      return refuse("FILE_NOT_FOUND", `${file} does not exist.`, { locations, help });
    }
    const [cause, help] = causes[code] ?? [messageOf(error), "Check that the path names an ordinary file."];
    return refuse("FILE_UNREADABLE", `${file} cannot be read: ${cause}.`, { locations, help });
  }
  return bytes ? decodeText(bytes, file) : tooLarge(file, maxBytes, locations);
}

export function tooLarge(file: string, maxBytes: number, locations: readonly Location[]): Failure {
  return refuse("FILE_TOO_LARGE", `${file} is larger than the limit of ${displaySize(maxBytes)}.`, {
    locations,
    help: "Check that the path names the right file.",
  });
}
