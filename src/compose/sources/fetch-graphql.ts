import { Agent, request } from "undici";
import type { Location } from "../../diagnostics/diagnostic.js";
import { displayUrl } from "../../diagnostics/source.js";
import { collectBytes, decodeText, displaySize } from "../../diagnostics/text-file.js";
import { answerFault, type FetchFault, networkFault, timeoutFault } from "./fetch-failure.js";
import { MAX_SCHEMA_BYTES } from "./limits.js";

/** A running subgraph to ask for its schema. */
export interface RemoteSchema {
  readonly url: string;
  /** The address as messages show it. */
  readonly shownAs: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly timeout: number;
  readonly namedAt?: Location;
  /** Whether it is a plain service, which is asked by ordinary introspection. */
  readonly isPlain?: boolean;
}

const MAX_REDIRECTS = 3;
const MAX_QUOTED = 200;

/** The user name and password in a Basic header, which a server knows in the clear. */
function basicCredentials(value: string): string[] {
  const encoded = /^basic +(\S+)$/i.exec(value)?.[1];
  return encoded ? Buffer.from(encoded, "base64").toString().split(":") : [];
}

/** A server may repeat what it was sent, so its words are shown without anything that could be one of our secrets. */
function quoterFor({ url, shownAs, headers }: RemoteSchema): (text: string) => string {
  const { search, searchParams, pathname } = new URL(url);
  const hiddenPath = shownAs.endsWith("…") ? pathname.split("/") : [];
  const sent = Object.values(headers).flatMap((value) => [value, ...basicCredentials(value)]);
  // A short value also occurs inside ordinary words, so it is hidden only where it stands alone.
  const short = new Set(sent.map((value) => value.replace(/^\w+ +/, "")).filter((value) => value.length < 4));
  const secrets = [...sent, ...searchParams.values(), search, ...hiddenPath]
    .flatMap((value) => [value, ...value.split(/[\s;,=]+/)])
    .flatMap((value) => [value, encodeURIComponent(value)])
    .filter((value) => value.length >= 4)
    .sort((a, b) => b.length - a.length);
  return (text) => {
    const safe = secrets
      .reduce((rest, secret) => rest.replaceAll(secret, "***"), text)
      .replace(/\w+/g, (word) => (short.has(word) ? "***" : word))
      .replace(/\s+/g, " ");
    return safe.length > MAX_QUOTED ? `${safe.slice(0, MAX_QUOTED)}…` : safe;
  };
}

/** What a server answered, whatever its status. */
export interface Reply {
  readonly status: number;
  readonly body: string;
  readonly redirected: boolean;
  /** Makes the server's words safe to show. */
  quote(text: string): string;
}

export interface Question {
  readonly query: string;
  readonly operationName: string;
}

async function ask(
  remote: RemoteSchema,
  question: Question,
  dispatcher: Agent,
  signal: AbortSignal,
): Promise<Reply | FetchFault> {
  const quote = quoterFor(remote);
  const headers = new Map([
    ["content-type", "application/json"],
    ["accept", "application/json, application/graphql-response+json"],
    ["user-agent", "graphweld"],
    ...Object.entries(remote.headers).map(([name, value]) => [name.toLowerCase(), value] as const),
  ]);
  let url = new URL(remote.url);
  for (let redirects = 0; ; redirects++) {
    const response = await request(url, {
      method: "POST",
      headers,
      body: JSON.stringify(question),
      dispatcher,
      signal,
    });
    const { statusCode: status, headers: received, body } = response;
    const location = String(received.location ?? "");
    if (status >= 300 && status < 400 && location && URL.canParse(location, url.href)) {
      await body.dump();
      const target = new URL(location, url);
      // Only these two keep a POST a POST, and the headers must not travel to another origin.
      if ((status === 307 || status === 308) && target.origin === url.origin && redirects < MAX_REDIRECTS) {
        url = target;
        continue;
      }
      const help = "If that is the subgraph, put its address in subgraph_url. If it is a login page, send credentials.";
      return answerFault(`it redirects (${status}) to ${quote(displayUrl(target.href))}`, help);
    }
    const tooLarge = Number(received["content-length"]) > MAX_SCHEMA_BYTES;
    const bytes = tooLarge
      ? undefined
      : await collectBytes(
          body.on("error", () => undefined),
          MAX_SCHEMA_BYTES,
        );
    if (!bytes) {
      body.on("error", () => undefined).destroy();
      const cause = `its answer is larger than the limit of ${displaySize(MAX_SCHEMA_BYTES)}`;
      return answerFault(cause, "Check that the address is that of a subgraph.");
    }
    const decoded = decodeText(bytes, remote.shownAs);
    if (!decoded.ok && status < 300 && String(received["content-type"]).includes("json")) {
      return answerFault("its answer is not UTF-8", "Have the subgraph send UTF-8, uncompressed unless asked.");
    }
    return { status, body: decoded.ok ? decoded.value.text : "\ufffd", redirected: redirects > 0, quote };
  }
}

/** An address without its query, and without its path unless that is plain words, because either may hold a token. */
export function discreetUrl(address: string): string {
  const { origin, pathname } = new URL(address);
  return /^(\/([a-z_.-]{0,16}|v\d+))*$/.test(pathname) ? displayUrl(address) : `${origin}/…`;
}

/** Sends one query. The timeout covers the whole exchange. */
export async function fetchGraphql(
  remote: RemoteSchema,
  question: Question,
  signal?: AbortSignal,
): Promise<Reply | FetchFault> {
  const stop = new AbortController();
  const abort = () => stop.abort();
  const timer = setTimeout(abort, signal?.aborted ? 0 : remote.timeout);
  signal?.addEventListener("abort", abort);
  const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0, connect: { timeout: 0, signal: stop.signal } });
  const answer = await ask(remote, question, dispatcher, stop.signal).catch((error: unknown) =>
    stop.signal.aborted ? timeoutFault(remote.timeout) : networkFault(error),
  );
  clearTimeout(timer);
  signal?.removeEventListener("abort", abort);
  await dispatcher.destroy();
  return answer;
}
