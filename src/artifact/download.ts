import { STATUS_CODES } from "node:http";
import { unescape as percentDecode } from "node:querystring";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { Agent, type Dispatcher, request } from "undici";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { explainNetworkError, explainTimeout } from "../diagnostics/network-fault.js";
import { refuse } from "../diagnostics/problem.js";
import type { SourceText } from "../diagnostics/source.js";
import { collectBytes, decodeText, displaySize } from "../diagnostics/text-file.js";

export interface DownloadOptions {
  readonly timeout: number;
  readonly maxBytes: number;
  readonly signal?: AbortSignal | undefined;
}

/** It never quotes the server, which may repeat the credentials that it was sent. */
interface Fault {
  readonly cause: string;
  readonly help: string;
}

const MAX_REDIRECTS = 5;
const CHECK_ADDRESS = "Check that the address is that of the artifact's own file.";
const SEND_CREDENTIALS = "Put credentials that it accepts in the URL, as user:password@ or a signed query.";

function statusFault(status: number): Fault {
  const cause = `it answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  if (status === 401 || status === 403) return { cause, help: SEND_CREDENTIALS };
  return { cause, help: status >= 500 || status === 429 ? "Try again, or look at the server's log." : CHECK_ADDRESS };
}

async function bodyOf({ statusCode, headers, body }: Dispatcher.ResponseData, maxBytes: number) {
  body.on("error", () => undefined);
  if (statusCode === 404) return undefined;
  if (statusCode !== 200) return statusFault(statusCode);
  // A bucket sends a file as it was stored, whatever the request accepts.
  const stream = headers["content-encoding"] === "gzip" ? pipeline(body, createGunzip(), () => undefined) : body;
  const bytes = Number(headers["content-length"]) > maxBytes ? undefined : await collectBytes(stream, maxBytes);
  if (!bytes) return { cause: `it is larger than the limit of ${displaySize(maxBytes)}`, help: CHECK_ADDRESS };
  if (!/^\s*</.test(bytes.toString("utf8", 0, 256))) return bytes;
  return {
    cause: "it answered with an HTML page",
    help: `${CHECK_ADDRESS} A login page means that it needs credentials.`,
  };
}

async function follow(
  start: URL,
  dispatcher: Agent,
  signal: AbortSignal,
  maxBytes: number,
): Promise<Buffer | Fault | undefined> {
  const login = Buffer.from(percentDecode(`${start.username}:${start.password}`)).toString("base64");
  let url = start;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const logsIn = (start.username || start.password) && url.origin === start.origin;
    const headers = {
      "user-agent": "graphweld",
      "accept-encoding": "gzip",
      ...(logsIn && { authorization: `Basic ${login}` }),
    };
    const response = await request(url.origin + url.pathname + url.search, { headers, dispatcher, signal });
    const location = response.statusCode >= 300 && response.statusCode < 400 && response.headers.location;
    if (typeof location !== "string" || !URL.canParse(location, url.href)) return bodyOf(response, maxBytes);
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

async function bytesAt(
  address: string,
  { timeout, maxBytes, signal }: DownloadOptions,
): Promise<Buffer | Fault | undefined> {
  if (!/^https?:/i.test(address)) {
    return { cause: "only http and https are supported", help: "Download the file first, or give its https address." };
  }
  if (!URL.canParse(address)) {
    return { cause: "it is not a valid URL", help: "Check the host and port, and percent-encode any password." };
  }
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), timeout);
  const either = signal ? AbortSignal.any([signal, stop.signal]) : stop.signal;
  const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0, connect: { timeout: 0, signal: either } });
  try {
    return await follow(new URL(address), dispatcher, either, maxBytes);
  } catch (error) {
    if (!stop.signal.aborted) return explainNetworkError(error, "server");
    return { cause: explainTimeout(timeout), help: "Check that the server is healthy, or download the file first." };
  } finally {
    clearTimeout(timer);
    await dispatcher.destroy();
  }
}

/** The text at an address, which messages call `shownAs`, or undefined for a 404. The timeout covers redirects and the body. */
export async function download(
  address: string,
  shownAs: string,
  options: DownloadOptions,
): Promise<Outcome<SourceText | undefined>> {
  const answer = await bytesAt(address, options);
  if (answer === undefined) return succeed(undefined);
  if (Buffer.isBuffer(answer)) return decodeText(answer, shownAs);
  return refuse("ARTIFACT_UNREACHABLE", `${shownAs} could not be fetched: ${answer.cause}.`, { help: answer.help });
}
