import { resolve } from "node:path";
import { print, type VariableDefinitionNode } from "graphql";
import type { KeyPath } from "../../config/config-node.js";
import { allOf, type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { closest } from "../../diagnostics/wording.js";
import { fileOf, type RouteEntries, type RouteEntry } from "../config/sections/routes.js";
import { type ChosenOperation, chooseOperation, locateIn, readOperationFile } from "./operation-file.js";
import { type Mistake, type Pattern, parametersOf, parsePattern, shapeOf } from "./pattern.js";

export interface Route extends Pattern, ChosenOperation {
  /** As written: `GET /users/:id`. */
  readonly name: string;
  readonly declaredAt: readonly Location[];
  /** What the engine is given. No request changes it. */
  readonly query: string;
  readonly variables: ReadonlyMap<string, VariableDefinitionNode>;
}

/** The file that `routes` is written in. */
export interface RoutesOrigin {
  readonly folder: string;
  placeOf(path: KeyPath): Location[];
}

function invalid(name: string, { fault, help }: Mistake, locations: readonly Location[]) {
  return refuse("ROUTE_INVALID", `The route ${name} ${fault}.`, { locations, help });
}

function misfitOf(route: Route): Mistake | undefined {
  const kind = route.operation.operation;
  if (kind === "subscription") {
    return { fault: "runs a subscription", help: "Give it a query or a mutation. Clients subscribe at /graphql." };
  }
  if (kind === "mutation" && route.method === "GET") {
    return { fault: "runs a mutation, which any link could then set off", help: "Use POST, PUT, PATCH or DELETE." };
  }
  const stray = parametersOf(route).find((parameter) => !route.variables.has(parameter));
  if (stray === undefined) return undefined;
  const meant = closest(stray, route.variables.keys());
  return {
    fault: `has the parameter :${stray}, but its operation has no variable $${stray}`,
    help: meant ? `Did you mean :${meant}?` : "Name the parameter after one of the operation's variables.",
  };
}

async function loadRoute(name: string, entry: RouteEntry, { folder, placeOf }: RoutesOrigin): Promise<Outcome<Route>> {
  const declaredAt = placeOf(["routes", name]);
  const pattern = parsePattern(name);
  if ("fault" in pattern) return invalid(name, pattern, declaredAt);
  const file = await readOperationFile(resolve(folder, fileOf(entry)), placeOf(["routes", name, "file"]));
  if (!file.ok) return file;
  const chosen = chooseOperation(file.value, typeof entry === "string" ? undefined : entry.operation);
  if ("fault" in chosen) return invalid(name, chosen, placeOf(["routes", name, "operation"]));

  const variables = new Map(chosen.operation.variableDefinitions?.map((node) => [node.variable.name.value, node]));
  const route = { ...pattern, ...chosen, name, declaredAt, variables, query: print(chosen.document) };
  const misfit = misfitOf(route);
  return misfit ? invalid(name, misfit, [...declaredAt, locateIn(route, route.operation)]) : succeed(route);
}

/** Reads `routes`, and checks all of it that does not depend on a schema. */
export async function loadRoutes(entries: RouteEntries, origin: RoutesOrigin): Promise<Outcome<Route[]>> {
  const taken = new Map<string, Route>();
  function claim(route: Route): Outcome<Route> {
    const key = `${route.method} ${shapeOf(route)}`;
    const rival = taken.get(key);
    taken.set(key, rival ?? route);
    if (!rival) return succeed(route);
    const clash = { fault: `matches the same requests as ${rival.name}`, help: "Remove one, or change its path." };
    return invalid(route.name, clash, [...route.declaredAt, ...rival.declaredAt]);
  }
  const outcomes: Outcome<Route>[] = [];
  for (const [name, entry] of Object.entries(entries)) {
    const loaded = await loadRoute(name, entry, origin);
    outcomes.push(loaded.ok ? claim(loaded.value) : loaded);
  }
  return allOf(outcomes);
}
