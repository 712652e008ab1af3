import type { IncomingMessage } from "node:http";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import { type ConfigFile, placeOf } from "../config/config-file.js";
import { anonymous } from "../guards/identity/require.js";
import type { OpenFeature } from "../pipeline/feature.js";
import type { Entrance } from "../server/entrance.js";
import { JSON_TYPE } from "../server/media-types.js";
import { Rejection } from "../server/rejection.js";
import { replyOf } from "../server/reply.js";
import { loadRoutes, type Route } from "./load.js";
import { isGatewaysOwn, shapeOf } from "./pattern.js";
import { routeReplyOf } from "./reply.js";
import { type Match, routerOf } from "./router.js";
import { readJsonBody, variablesOf } from "./variables.js";
import { RouteVersions } from "./versions.js";

const DEFAULT_DOCUMENT_PATH = "/openapi.json";

const wrongMethod = (allowed: readonly string[]) =>
  new Rejection(405, "BAD_REQUEST", `Use ${listOf(allowed, "or")}.`, ["allow", allowed.join(", ")]);

function documentPathOf(file: ConfigFile, routes: readonly Route[]): Outcome<string | undefined> {
  const { openapi = true } = file.config;
  if (openapi === false) return succeed(undefined);
  const path = openapi === true ? DEFAULT_DOCUMENT_PATH : openapi;
  const rival = routes.find((route) => shapeOf(route) === path);
  if (!rival && !isGatewaysOwn(path)) return succeed(path);
  const owner = rival ? `the route ${rival.name}` : "the gateway";
  return refuse("ROUTE_INVALID", `The OpenAPI document cannot be at ${path}, which belongs to ${owner}.`, {
    locations: [...(rival?.declaredAt ?? []), ...placeOf(file, ["openapi"])],
    help: "Set openapi to another path, or to false.",
  });
}

function documentEntrance({ method }: IncomingMessage, versions: RouteVersions, needsClaims: boolean): Entrance {
  return {
    way: "route",
    async read({ claims }, { engine }) {
      if (method !== "GET" && method !== "HEAD") return wrongMethod(["GET", "HEAD"]);
      // With public fields, `auth.require` judges operations, and this request has none.
      if (needsClaims && !claims) return anonymous;
      return { kind: "handled", body: versions.live(engine.version).openApi };
    },
    reply: (answer, version) => replyOf(answer, JSON_TYPE, version),
  };
}

function routeEntrance(request: IncomingMessage, match: Match, versions: RouteVersions): Entrance {
  let couldLogIn = false;
  return {
    way: "route",
    async read({ claims }, { engine, limits, pipeline }) {
      if ("allowed" in match) return wrongMethod(match.allowed);
      couldLogIn = !claims && pipeline.hooks.identifies;
      const { route, parameters } = match;
      const body = await readJsonBody(request, limits);
      if (body instanceof Rejection) return body;
      const given = { parameters, body, url: request.url ?? "" };
      const variables = variablesOf(route, given, versions.live(engine.version).inputObjects, limits.maxNesting);
      if (variables instanceof Rejection) return variables;
      const { query, operation, method } = route;
      const operationName = operation.name?.value;
      return { query, operationName, variables, extensions: undefined, allowsMutation: method !== "GET" };
    },
    reply: (answer, version) => routeReplyOf(answer, version, couldLogIn),
  };
}

/** Serves operations from files at REST paths, and keeps out any version that would break one. */
export const openRoutes: OpenFeature = async (file) => {
  const { config, folder } = file;
  const routes = await loadRoutes(config.routes ?? {}, { folder, placeOf: (path) => placeOf(file, path) });
  if (!routes.ok) return routes;
  const documentPath = documentPathOf(file, routes.value);
  if (!documentPath.ok) return documentPath;
  const find = routerOf(routes.value);
  const versions = new RouteVersions(routes.value, config);

  return succeed({
    vet: (artifact) => versions.vet(artifact),
    entrance(request, path) {
      if (path === documentPath.value) return documentEntrance(request, versions, config.auth.require);
      const match = find(request.method ?? "", path);
      return match && routeEntrance(request, match, versions);
    },
  });
};
