import { resolve } from "node:path";
import { LRUCache } from "lru-cache";
import { succeed } from "../../../diagnostics/diagnostic.js";
import { placeOf } from "../../config/config-file.js";
import type { OperationParams } from "../../engine/engine.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { Rejection } from "../../server/rejection.js";
import type { Log } from "../../telemetry/log.js";
import { fingerprintOf } from "./fingerprint.js";
import { followManifests } from "./follow-manifests.js";
import type { OperationList } from "./operation-list.js";
import { hashIn, sha256Of, uncached } from "./protocol.js";

const unknownId = new Rejection(
  404,
  "PERSISTED_QUERY_NOT_IN_LIST",
  "The safelist has no operation with this id.",
  uncached,
);
const unlisted = new Rejection(403, "QUERY_NOT_IN_SAFELIST", "The operation is not in the safelist.", uncached);

const findById = ({ byId, byHash }: OperationList, id: string) =>
  byId.get(id) ?? byHash.get(id.replace(/^sha256:/, "").toLowerCase());

const findByText = ({ byHash, byFingerprint }: OperationList, text: string, maxTokens: number) =>
  byHash.get(sha256Of(text)) ?? byFingerprint.get(fingerprintOf(text, maxTokens) ?? "");

/** What runs is the manifest's text. Without the extension, automatic persisted queries leave the request alone. */
function asListed(params: OperationParams, query: string): OperationParams {
  const { persistedQuery: _, ...extensions } = params.extensions ?? {};
  return { ...params, query, extensions };
}

/** Logs each unlisted operation once. Its text stays out of the log, because literals may be secrets. */
function unlistedReporter(log: Log): (text: string, context: RequestContext, operationName?: string) => void {
  const reported = new LRUCache<string, true>({ max: 10_000 });
  return (text, { headers, requestId }, operationName) => {
    const sha256 = sha256Of(text);
    if (reported.get(sha256)) return;
    reported.set(sha256, true);
    const client = headers["apollographql-client-name"]?.slice(0, 100);
    log.warn(
      { code: "QUERY_NOT_IN_SAFELIST", operationName: operationName?.slice(0, 100), sha256, client, requestId },
      "An operation is not in the safelist, and would be refused without log_only.",
    );
  };
}

export const openSafelist: OpenFeature = async (file, log) => {
  const { persisted_queries, limits } = file.config;
  if (!persisted_queries.safelist) return succeed({});
  const { manifest, log_only: logsOnly } = persisted_queries.safelist;
  const paths = [manifest].flat().map((path) => resolve(file.folder, path));
  const followed = await followManifests(paths, placeOf(file, ["persisted_queries", "safelist", "manifest"])[0], log);
  if (!followed.ok) return followed;
  const { list, stop } = followed.value;
  const report = unlistedReporter(log);

  function resolveId(params: OperationParams): OperationParams | Rejection {
    const id = params.documentId ?? hashIn(params);
    if (typeof id !== "string") return id ?? params;
    const listed = findById(list(), id);
    if (listed) return asListed(params, listed);
    // Automatic persisted queries will ask for the text, which is then logged.
    return logsOnly && params.documentId === undefined ? params : unknownId;
  }

  function resolveOperation(params: OperationParams, context: RequestContext): OperationParams | Rejection {
    // A route's text comes from the operator's own file.
    if (context.way === "route") return params;
    if (!params.query) return resolveId(params);
    const listed = findByText(list(), params.query, limits.max_tokens);
    if (!logsOnly) return listed ? asListed(params, listed) : unlisted;
    if (!listed) report(params.query, context, params.operationName);
    return params;
  }

  return succeed({ resolve: resolveOperation, stop }, followed.diagnostics);
};
