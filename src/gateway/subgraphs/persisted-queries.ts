import { succeed } from "../../diagnostics/diagnostic.js";
import { parseExact, stringifyExact } from "../exact-json.js";
import { sha256Of } from "../guards/persisted/protocol.js";
import { isJsonObject } from "../json.js";
import type { OpenFeature } from "../pipeline/feature.js";
import { isMultipartForm } from "../server/media-types.js";
import type { Endpoint } from "./endpoints.js";
import type { Intercept, SubgraphResult } from "./request.js";
import { readResponse } from "./response.js";

/** How long a subgraph that does not take hashes is sent text, before it is asked again. */
const PAUSE_MS = 5 * 60_000;
/** No refusal of a hash is this long, so a longer answer with status 200 is not parsed here. */
const MAX_REFUSAL_BYTES = 16_384;
/** The text would get the same answer, and add to the load. */
const finalStatuses = new Set([401, 403, 429, 502, 503, 504]);

/** A server that has never heard of the protocol complains of a missing query, in words and a status of its own. */
function verdictOn(result: SubgraphResult): "final" | "unknown-hash" | "not-run" {
  if (!result.ok || finalStatuses.has(result.status)) return "final";
  if (result.status === 200 && result.body.length > MAX_REFUSAL_BYTES) return "final";
  // Servers report an unknown hash under 200, 400 or 404.
  const response = readResponse({ ...result, status: 200, masksErrors: false }, JSON.parse);
  if (!response.ok) return "not-run";
  const { data, errors = [] } = response;
  const isUnknown = errors.some(
    ({ message, extensions }) =>
      message === "PersistedQueryNotFound" || extensions?.code === "PERSISTED_QUERY_NOT_FOUND",
  );
  if (data || errors.some(({ path }) => path?.length)) return "final";
  return isUnknown ? "unknown-hash" : "not-run";
}

export const openSubgraphPersistedQueries: OpenFeature = ({ config }, log) => {
  const pausedUntil = new WeakMap<Endpoint, number>();

  function takesHashes(endpoint: Endpoint): boolean {
    const isOn = config.subgraphs[endpoint.name]?.persisted_queries ?? config.subgraph_defaults.persisted_queries;
    return isOn && (pausedUntil.get(endpoint) ?? 0) <= performance.now();
  }

  function pause(endpoint: Endpoint): void {
    if (!takesHashes(endpoint)) return;
    pausedUntil.set(endpoint, performance.now() + PAUSE_MS);
    log.info({ subgraph: endpoint.name }, `Subgraph ${endpoint.name} does not take persisted queries, and gets text.`);
  }

  const intercept: Intercept = async (endpoint, request, send) => {
    // A mutation goes as text, because no answer can prove that a first try did not run.
    if (request.isMutation || request.isProbe || request.openStream || !takesHashes(endpoint)) return send(request);
    // Files can be sent only once.
    if (isMultipartForm(request.context.headers["content-type"])) return send(request);
    const body = parseExact(request.body.toString());
    if (!isJsonObject(body) || typeof body.query !== "string") return send(request);
    const persistedQuery = { version: 1, sha256Hash: sha256Of(body.query) };
    const extensions = { ...(isJsonObject(body.extensions) && body.extensions), persistedQuery };
    const sendHash = (query?: string) => send({ ...request, body: stringifyExact({ ...body, query, extensions }) });

    const first = await sendHash();
    const verdict = verdictOn(first);
    if (verdict === "final") return first;
    if (verdict === "unknown-hash") return sendHash(body.query);
    const second = await send(request);
    if (second.ok && second.status === 200 && verdictOn(second) === "final") pause(endpoint);
    return second;
  };
  return succeed({ intercept });
};
