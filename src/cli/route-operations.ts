import { dirname } from "node:path";
import { z } from "zod";
import type { ClientOperation } from "../check/operations/assemble.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { routeKeys } from "../gateway/config/sections/routes.js";
import type { OperationLimits } from "../gateway/engine/operation-limits.js";
import { loadRoutes } from "../gateway/routes/load.js";
import { locateIn } from "../gateway/routes/operation-file.js";
import { gatewayConfigPath, readGatewaySection } from "./gateway-section.js";

/** Undefined when they cannot be read here, as when they need a variable that only the gateway has. */
async function readLimits(path: string): Promise<OperationLimits | undefined> {
  const { limitsOf } = await import("../gateway/config/limit-settings.js");
  const { limitKeys } = await import("../gateway/config/sections/limits.js");
  const read = await readGatewaySection(path, Object.keys(limitKeys), z.looseObject({}), z.object(limitKeys));
  return read.ok ? limitsOf(read.value.value) : undefined;
}

/** The operations behind the gateway's REST routes, for `check`. */
export async function readRouteOperations(flag: string | undefined): Promise<Outcome<ClientOperation[]>> {
  const path = gatewayConfigPath(flag);
  if (path === undefined) return succeed([]);
  const read = await readGatewaySection(path, ["routes"], z.looseObject({}), z.object({ routes: routeKeys.routes }));
  if (!read.ok) return read;
  const config = read.value;
  const routes = await loadRoutes(config.value.routes ?? {}, {
    folder: dirname(path),
    placeOf: (key) => [config.locateKey(config.nodeAt(key) ? key : key.slice(0, -1))],
  });
  if (!routes.ok) return routes;
  if (routes.value.length === 0) return succeed([]);

  const limits = await readLimits(path);
  const { breakagesOf } = await import("../gateway/routes/vet.js");
  return succeed(
    routes.value.map((route) => ({
      kind: route.operation.operation,
      name: route.operation.name?.value,
      route: { name: route.name, refusalsOn: (schema) => breakagesOf(route, schema, limits) },
      document: route.document,
      location: locateIn(route, route.operation),
      locate: (node) => locateIn(route, node),
    })),
  );
}
