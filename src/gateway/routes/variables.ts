import type { IncomingMessage } from "node:http";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../../diagnostics/problem.js";
import { exactDigitsOf, parseExact } from "../exact-json.js";
import { isJsonObject, type JsonObject, nestsDeeperThan } from "../json.js";
import { type BodyLimits, readBody } from "../server/body.js";
import { isUtf8Json } from "../server/media-types.js";
import { badRequest, Rejection } from "../server/rejection.js";
import type { InputObjects } from "./input-types.js";
import type { Route } from "./load.js";
import { decoded } from "./pattern.js";
import { fieldsFrom, type UrlValue, unknownName } from "./url-values.js";

/** What a request brings. The path's parameters and the URL are still encoded. */
export interface Given {
  readonly parameters: readonly (readonly [name: string, value: string])[];
  readonly url: string;
  readonly body: JsonObject;
}

const wrongType = new Rejection(415, "BAD_REQUEST", "Send the body with content-type: application/json, in UTF-8.");
const badEscape = badRequest("The URL has a percent sign that does not start a UTF-8 escape. Write it as %25.");
const tooDeep = (limit: number) =>
  new Rejection(400, "MAX_RECURSION_LIMIT", `The values nest over ${limit} deep (limits.max_nesting).`);

/** No body is the same as `{}`, and needs no content type. */
export async function readJsonBody(request: IncomingMessage, limits: BodyLimits): Promise<JsonObject | Rejection> {
  const { method, headers } = request;
  if (method === "GET" || method === "HEAD") return {};
  const text = await readBody(request, limits);
  if (text instanceof Rejection) return text;
  if (text === "") return {};
  if (!isUtf8Json(headers["content-type"])) return wrongType;
  try {
    const body = parseExact(text);
    return isJsonObject(body) ? body : badRequest("The body must be a JSON object.");
  } catch (error) {
    return badRequest(`The body is not JSON: ${messageOf(error)}.`);
  }
}

function queryValuesOf(url: string, maxNesting: number): UrlValue[] | Rejection {
  const start = url.indexOf("?");
  const search = start === -1 ? "" : url.slice(start);
  // URLSearchParams would put a replacement character where an escape is malformed.
  if (decoded(search) === undefined) return badEscape;
  const values = [...new URLSearchParams(search)].map(([key, text]) => ({
    steps: key.split(/[.[\]]/).filter(Boolean),
    text,
  }));
  return values.some(({ steps }) => steps.length > maxNesting) ? tooDeep(maxNesting) : values;
}

/** A body may give as the number 7 the ID that the path gives as text. */
function agree(a: unknown, b: unknown): boolean {
  const plain = (value: unknown) => exactDigitsOf(value) ?? (typeof value === "number" ? `${value}` : value);
  return isDeepStrictEqual(plain(a), plain(b));
}

/** The route's variables. A name may come from several places if they agree, and the first is kept. */
export function variablesOf(route: Route, given: Given, objects: InputObjects, maxNesting: number) {
  const inPath = given.parameters.map(([name, value]) => ({ steps: [name], text: decoded(value) }));
  if (!inPath.every((value): value is typeof value & UrlValue => value.text !== undefined)) return badEscape;
  const inQuery = queryValuesOf(given.url, maxNesting);
  if (inQuery instanceof Rejection) return inQuery;

  const declared = new Map([...route.variables].map(([name, { type }]) => [name, type]));
  const variables = new Map<string, { readonly value: unknown; readonly place: string }>();
  for (const [place, values] of [
    ["path", fieldsFrom(inPath, declared, objects)],
    ["query", fieldsFrom(inQuery, declared, objects)],
    ["body", Object.entries(given.body)],
  ] as const) {
    if (values instanceof Rejection) return values;
    for (const [name, value] of values) {
      if (!declared.has(name)) return unknownName(name, declared.keys());
      if (nestsDeeperThan(value, maxNesting - 1)) return tooDeep(maxNesting);
      const earlier = variables.get(name);
      if (!earlier) variables.set(name, { value, place });
      else if (!agree(earlier.value, value)) {
        return badRequest(`"${name}" has one value in the ${earlier.place} and another in the ${place}.`);
      }
    }
  }
  return Object.fromEntries([...variables].map(([name, { value }]) => [name, value]));
}
