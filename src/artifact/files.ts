import { join } from "node:path";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { displayPath, displayUrl, type SourceText } from "../diagnostics/source.js";
import { readTextFile } from "../diagnostics/text-file.js";

/** Reads a path or a URL. The value is undefined when there is no such file. */
export type ReadFile = (address: string, maxBytes: number) => Promise<Outcome<SourceText | undefined>>;

export interface FetchOptions {
  /** For a URL: the milliseconds that one download may take. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

const FETCH_TIMEOUT_MS = 30_000;

/** Of any scheme, so that `s3://…` is refused as an address and not looked for as a file. */
export function isUrl(reference: string): boolean {
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(reference);
}

/** An address as output shows it, without credentials. */
export function nameOf(address: string): string {
  if (!isUrl(address)) return displayPath(address);
  // A password with an unescaped / or # makes the address invalid, and hides where the host starts.
  return displayUrl(URL.canParse(address) ? address : address.replace(/\/\/.*@/s, "//"));
}

/** A URL keeps its query, which may be a token for the whole store. */
export function withSuffix(address: string, suffix: string): string {
  return isUrl(address) ? address.replace(/(?=\?)|$/, suffix) : address + suffix;
}

export function within(folder: string, path: string): string {
  return isUrl(folder) ? withSuffix(folder.replace(/\/+(?=\?)|(?<!\?.*)\/+$/, ""), `/${path}`) : join(folder, path);
}

export function fileReader({ timeout = FETCH_TIMEOUT_MS, signal }: FetchOptions = {}): ReadFile {
  return async (address, maxBytes) => {
    if (isUrl(address)) {
      const { download } = await import("./download.js");
      return (await download(address, nameOf(address), { timeout, maxBytes, signal })).file;
    }
    const file = await readTextFile(address, { maxBytes });
    return file.diagnostics[0]?.code === "FILE_NOT_FOUND" ? succeed(undefined) : file;
  };
}
