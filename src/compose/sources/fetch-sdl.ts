import { Agent, request } from "undici";
import { type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { displayUrl, type SourceText } from "../../diagnostics/source.js";
import { collectBytes, decodeText, displaySize } from "../../diagnostics/text-file.js";
import { answerFault, type FetchFault, networkFault, timeoutFault } from "./fetch-failure.js";
import { MAX_SCHEMA_BYTES } from "./limits.js";
import { readServiceAnswer } from "./service-answer.js";

/** A running subgraph to ask for its schema. */
export interface RemoteSchema {
  readonly url: string;
  /** The address as messages show it. */
  readonly shownAs: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly timeout: number;
  readonly namedAt?: Location;
}

const MAX_REDIRECTS = 3;
const MAX_QUOTED = 200;
const QUERY = JSON.stringify({
  query: "query SubgraphIntrospectQuery { _service { sdl } }",
  operationName: "SubgraphIntrospectQuery",
});

/** A server may repeat what it was sent, so its words are shown without anything that could be one of our secrets. */
function quoterFor({ url, shownAs, headers }: RemoteSchema): (text: string) => string {
  const { search, searchParams, pathname } = new URL(url);
  const hiddenPath = shownAs.endsWith("…") ? pathname.split("/") : [];
  const secrets = [...Object.values(headers), ...searchParams.values(), search, ...hiddenPath]
    .flatMap((value) => [value, ...value.split(/[\s;,=]+/)])
    .flatMap((value) => [value, encodeURIComponent(value)])
    .filter((value) => value.length >= 4)
    .sort((a, b) => b.length - a.length);
  return (text) => {
    const safe = secrets.reduce((rest, secret) => rest.replaceAll(secret, "***"), text).replace(/\s+/g, " ");
    return safe.length > MAX_QUOTED ? `${safe.slice(0, MAX_QUOTED)}…` : safe;
  };
}

type Answer = { readonly sdl: string; readonly redirected: boolean } | FetchFault;

async function ask(remote: RemoteSchema, dispatcher: Agent, signal: AbortSignal): Promise<Answer> {
  const quote = quoterFor(remote);
  const headers = new Map([
    ["content-type", "application/json"],
    ["accept", "application/json, application/graphql-response+json"],
    ["user-agent", "graphweld"],
    ...Object.entries(remote.headers).map(([name, value]) => [name.toLowerCase(), value] as const),
  ]);
  let url = new URL(remote.url);
  for (let redirects = 0; ; redirects++) {
    const response = await request(url, { method: "POST", headers, body: QUERY, dispatcher, signal });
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
    const sdl = readServiceAnswer(status, decoded.ok ? decoded.value.text : "\ufffd", quote);
    return typeof sdl === "string" ? { sdl, redirected: redirects > 0 } : sdl;
  }
}

/** Asks a running subgraph for its SDL, through `{ _service { sdl } }`. The timeout covers the whole exchange. */
export async function fetchSdl(name: string, remote: RemoteSchema, signal?: AbortSignal): Promise<Outcome<SourceText>> {
  const stop = new AbortController();
  const abort = () => stop.abort();
  const timer = setTimeout(abort, signal?.aborted ? 0 : remote.timeout);
  signal?.addEventListener("abort", abort);
  const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0, connect: { timeout: 0, signal: stop.signal } });
  const answer = await ask(remote, dispatcher, stop.signal).catch((error: unknown) =>
    stop.signal.aborted ? timeoutFault(remote.timeout) : networkFault(error),
  );
  clearTimeout(timer);
  signal?.removeEventListener("abort", abort);
  await dispatcher.destroy();

  const locations = remote.namedAt ? [{ ...remote.namedAt, subgraph: name }] : [];
  if ("cause" in answer) {
    const message = `The schema of ${name} could not be fetched from ${remote.shownAs}: ${answer.cause}`;
    return refuse(answer.code, message.replace(/(?<![.?!…])$/, "."), { locations, help: answer.help });
  }
  const redirect = problem("SUBGRAPH_REDIRECTS", `${remote.shownAs} redirects to another path on its server.`, {
    severity: "warning",
    locations,
    help: "Use the final address, which often differs by a closing slash. The gateway follows no redirects.",
  });
  const text = answer.sdl.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  return succeed({ file: remote.shownAs, text }, answer.redirected ? [redirect] : []);
}
