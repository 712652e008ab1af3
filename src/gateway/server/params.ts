import { messageOf } from "../../diagnostics/problem.js";
import type { OperationParams } from "../engine/engine.js";
import { parseExact } from "../exact-json.js";
import { isJsonObject, type JsonObject, nestsDeeperThan } from "../json.js";
import { badRequest, Rejection } from "./rejection.js";

export function parseJson(text: string, subject: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    return badRequest(`${subject} is not JSON: ${messageOf(error)}.`);
  }
}

// Checked by hand, not with a schema, because this runs for every request.
export function checkParams(
  params: JsonObject,
  allowsMutation: boolean,
  maxNesting: number,
): OperationParams | Rejection {
  const query = params.query ?? undefined;
  const id = params.documentId ?? params.doc_id ?? params.id;
  const documentId = typeof id === "string" ? id : undefined;
  const operationName = params.operationName ?? undefined;
  const variables = params.variables ?? undefined;
  const extensions = params.extensions ?? undefined;
  if (query !== undefined && typeof query !== "string") return badRequest('"query" must be a string.');
  if (operationName !== undefined && typeof operationName !== "string") {
    return badRequest('"operationName" must be a string.');
  }
  if (variables !== undefined && !isJsonObject(variables)) return badRequest('"variables" must be an object.');
  if (extensions !== undefined && !isJsonObject(extensions)) return badRequest('"extensions" must be an object.');
  if (nestsDeeperThan(variables, maxNesting) || nestsDeeperThan(extensions, maxNesting)) {
    const message = `The variables or extensions nest over ${maxNesting} deep (limits.max_nesting).`;
    return new Rejection(400, "MAX_RECURSION_LIMIT", message);
  }
  return { query, documentId, operationName: operationName || undefined, variables, extensions, allowsMutation };
}

export function paramsFromBody(body: string, maxNesting: number, subject = "The body"): OperationParams | Rejection {
  const json = parseJson(body, subject);
  if (json instanceof Rejection) return json;
  if (Array.isArray(json)) return badRequest("Batches are not supported. Send one operation in each request.");
  return isJsonObject(json) ? checkParams(json, true, maxNesting) : badRequest(`${subject} must be a JSON object.`);
}

const ID_NAMES = ["documentId", "doc_id", "id"];

function searchOf(url: string): URLSearchParams {
  const start = url.indexOf("?");
  return new URLSearchParams(start === -1 ? "" : url.slice(start));
}

/** Whether a URL has an operation's text, its hash or its id. */
export function bringsOperation(url: string): boolean {
  const search = searchOf(url);
  return ["query", "extensions", ...ID_NAMES].some((name) => search.has(name));
}

export function paramsFromUrl(url: string, maxNesting: number): OperationParams | Rejection {
  const search = searchOf(url);
  const params: JsonObject = {};
  for (const name of ["query", "operationName", ...ID_NAMES]) params[name] = search.get(name);
  for (const name of ["variables", "extensions"]) {
    const value = parseJson(search.get(name) || "null", `"${name}"`);
    if (value instanceof Rejection) return value;
    params[name] = value;
  }
  return checkParams(params, false, maxNesting);
}
