import { STATUS_CODES } from "node:http";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { Agent, type Dispatcher, request } from "undici";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { explainNetworkError, explainTimeout } from "../diagnostics/network-fault.js";
import { refuse } from "../diagnostics/problem.js";
import type { SourceText } from "../diagnostics/source.js";
import { collectBytes, decodeText, displaySize } from "../diagnostics/text-file.js";
import { basicLoginOf } from "./basic-login.js";
import { afterUse, type Validator, validatorOf } from "./validator.js";

export interface DownloadOptions {
  readonly timeout: number;
  readonly maxBytes: number;
  readonly signal?: AbortSignal | undefined;
  /** Sent to the address's own origin, and to no other that it redirects to. */
  readonly headers?: Readonly<Record<string, string>>;
  /** The last answer from this address. The server may confirm it in place of sending the file. */
  readonly earlier?: Download | undefined;
}

export interface Download {
  /** The value is undefined for a 404. */
  readonly file: Outcome<SourceText | undefined>;
  readonly validator?: Validator | undefined;
  /** Of an answer that is not the file. */
  readonly status?: number | undefined;
  /** The server failed, asked for a rest or took too long. */
  readonly isOverloaded?: boolean | undefined;
}

/** It never quotes the server, which may repeat the credentials that it was sent. */
interface Fault extends Pick<Download, "status" | "isOverloaded"> {
  readonly cause: string;
  readonly help: string;
}

type Answer = { readonly bytes: Buffer; readonly validator: Validator | undefined } | Fault | "absent" | "unchanged";

const MAX_REDIRECTS = 5;
const CHECK_ADDRESS = "Check that the address is that of the artifact's own file.";
const SEND_CREDENTIALS =
  "Put credentials that it accepts in the URL, as user:password@ or a signed query. A gateway also takes `reload.headers`.";

function statusFault(status: number): Fault {
  const cause = `it answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  if (status === 401 || status === 403) return { cause, status, help: SEND_CREDENTIALS };
  const isOverloaded = status >= 500 || status === 429;
  return {
    cause,
    status,
    isOverloaded,
    help: isOverloaded ? "Try again, or look at the server's log." : CHECK_ADDRESS,
  };
}

async function bodyOf(
  { statusCode, headers, body }: Dispatcher.ResponseData,
  { maxBytes, earlier }: DownloadOptions,
): Promise<Answer> {
  body.on("error", () => undefined);
  if (statusCode === 404) return "absent";
  if (statusCode === 304 && earlier?.validator) return "unchanged";
  if (statusCode !== 200) return statusFault(statusCode);
  // A bucket sends a file as it was stored, whatever the request accepts.
  const stream = headers["content-encoding"] === "gzip" ? pipeline(body, createGunzip(), () => undefined) : body;
  const bytes = Number(headers["content-length"]) > maxBytes ? undefined : await collectBytes(stream, maxBytes);
  if (!bytes) return { cause: `it is larger than the limit of ${displaySize(maxBytes)}`, help: CHECK_ADDRESS };
  if (!/^\s*</.test(bytes.toString("utf8", 0, 256))) return { bytes, validator: validatorOf(headers) };
  return {
    cause: "it answered with an HTML page",
    help: `${CHECK_ADDRESS} A login page means that it needs credentials.`,
  };
}

async function follow(start: URL, dispatcher: Agent, signal: AbortSignal, options: DownloadOptions): Promise<Answer> {
  const credentials = {
    ...basicLoginOf(start),
    ...Object.fromEntries(Object.entries(options.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value])),
  };
  const etag = options.earlier?.validator?.etag;
  let url = start;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const headers = {
      "user-agent": "graphweld",
      "accept-encoding": "gzip",
      ...(etag && { "if-none-match": etag }),
      ...(url.origin === start.origin && credentials),
    };
    const response = await request(url.origin + url.pathname + url.search, { headers, dispatcher, signal });
    const location = response.statusCode >= 300 && response.statusCode < 400 && response.headers.location;
    if (typeof location !== "string" || !URL.canParse(location, url.href)) return bodyOf(response, options);
    await response.body.dump();
    const target = new URL(location, url);
    if (target.protocol !== "https:" && target.protocol !== url.protocol) {
      const cause = `it redirects from ${url.protocol} to ${target.protocol}`;
      return { cause, help: "Give the final address, or have the server redirect to https." };
    }
    url = target;
  }
  return { cause: `it redirects more than ${MAX_REDIRECTS} times`, help: "Give the final address." };
}

async function bytesAt(address: string, options: DownloadOptions): Promise<Answer> {
  const { timeout, signal } = options;
  if (!/^https?:/i.test(address)) {
    return { cause: "only http and https are supported", help: "Download the file first, or give its https address." };
  }
  if (!URL.canParse(address)) {
    return { cause: "it is not a valid URL", help: "Check the host and port, and percent-encode any password." };
  }
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), timeout);
  // `AbortSignal.any` would leave a trace of every poll on a signal that lives as long as the gateway.
  const cancel = () => stop.abort();
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0, connect: { timeout: 0, signal: stop.signal } });
  try {
    return await follow(new URL(address), dispatcher, stop.signal, options);
  } catch (error) {
    if (!stop.signal.aborted || signal?.aborted) return explainNetworkError(error, "server");
    const help = "Check that the server is healthy, or download the file first.";
    return { cause: explainTimeout(timeout), help, isOverloaded: true };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", cancel);
    await dispatcher.destroy();
  }
}

/** The text at an address, which messages call `shownAs`. The timeout covers redirects and the body. */
export async function download(address: string, shownAs: string, options: DownloadOptions): Promise<Download> {
  const answer = await bytesAt(address, options);
  if (answer === "absent") return { file: succeed(undefined) };
  if (answer === "unchanged") {
    const { file = succeed(undefined), validator } = options.earlier ?? {};
    return { file, validator: validator && afterUse(validator) };
  }
  if ("bytes" in answer) return { file: decodeText(answer.bytes, shownAs), validator: answer.validator };
  const { cause, help, ...facts } = answer;
  return { ...facts, file: refuse("ARTIFACT_UNREACHABLE", `${shownAs} could not be fetched: ${cause}.`, { help }) };
}
