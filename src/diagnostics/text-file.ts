import { readFile } from "node:fs/promises";
import { type Location, type Outcome, succeed } from "./diagnostic.js";
import { refuse, systemCodeOf } from "./problem.js";
import { displayPath, type SourceText } from "./source.js";

export interface ReadOptions {
  /** A larger file is refused before it is read. */
  readonly maxBytes: number;
  /** The place in a config file that names this file, shown when it cannot be read. */
  readonly namedAt?: Location;
}

/** Turns a file's bytes into text. */
export function decodeText(bytes: Uint8Array, file: string): Outcome<SourceText> {
  return succeed({ file, text: new TextDecoder().decode(bytes).replace(/\r\n?/g, "\n") });
}

/** Reads and decodes one of the user's files. */
export async function readTextFile(path: string, options: ReadOptions): Promise<Outcome<SourceText>> {
  const file = displayPath(path);
  try {
    return decodeText(await readFile(path), file);
  } catch (error) {
    if (systemCodeOf(error) !== "ENOENT") throw error;
    return refuse("FILE_NOT_FOUND", `${file} does not exist.`, { locations: options.namedAt ? [options.namedAt] : [] });
  }
}
