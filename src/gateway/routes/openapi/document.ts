import {
  assertInputType,
  GraphQLNonNull,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isListType,
  isNonNullType,
  typeFromAST,
  valueFromAST,
} from "graphql";
import { fragmentsOf } from "../../engine/fragments.js";
import type { JsonObject } from "../../json.js";
import type { Route } from "../load.js";
import { parametersOf, shapeOf } from "../pattern.js";
import { JsonSchemas, objectSchema } from "./schemas.js";

/** Whether the gateway reads bearer tokens, and whether it shuts out clients that have none. */
export type TokenUse = "none" | "optional" | "required";

const asJson = (schema: JsonObject) => ({ "application/json": { schema } });

const error = objectSchema(
  [
    ["message", { type: "string" }],
    ["path", { type: "array", items: { type: ["string", "integer"] } }],
    ["extensions", objectSchema([["code", { type: "string" }]], [])],
  ],
  ["message"],
);
const failure = {
  description: "The request failed, in whole or in part.",
  content: asJson(
    objectSchema(
      [
        ["errors", { type: "array", items: error }],
        ["data", { type: "object", description: "What could be fetched, if anything." }],
      ],
      ["errors"],
    ),
  ),
};

function inputsOf(route: Route, pathNames: readonly string[], graph: GraphQLSchema, schemas: JsonSchemas) {
  const own = parametersOf(route);
  const takesBody = route.method !== "GET" && route.method !== "DELETE";
  const parameters: JsonObject[] = [];
  const properties: [string, JsonObject][] = [];
  const required: string[] = [];
  for (const [name, definition] of route.variables) {
    const type = assertInputType(typeFromAST(graph, definition.type));
    // Coerced, so that it fits its schema: the ID 7 is "7", and a lone item is a list.
    const preset = valueFromAST(definition.defaultValue, type);
    const isRequired = isNonNullType(type) && !definition.defaultValue;
    const pathName = pathNames[own.indexOf(name)];
    if (takesBody && !pathName) {
      properties.push([name, { ...schemas.ofInput(type), default: preset }]);
      if (isRequired) required.push(name);
      continue;
    }
    // A URL has no way to say null.
    const present = isNonNullType(type) ? type : new GraphQLNonNull(type);
    const schema = { ...schemas.ofInput(present), default: preset ?? undefined };
    const isJson = isInputObjectType(getNamedType(type)) && !isListType(getNullableType(type));
    const place = pathName
      ? { name: pathName, in: "path", required: true }
      : { name, in: "query", required: isRequired };
    parameters.push({ ...place, ...(isJson ? { content: asJson(schema) } : { schema }) });
  }
  const body = { required: required.length > 0, content: asJson(objectSchema(properties, required)) };
  return { parameters, requestBody: properties.length > 0 ? body : undefined };
}

function templateOf({ segments }: Route): string {
  return segments.map(({ text, isParameter }) => `/${isParameter ? `{${text}}` : encodeURIComponent(text)}`).join("");
}

/** An OpenAPI 3.1 document. Of the schema, it shows only what the routes take and give. */
export function openApiOf(routes: readonly Route[], graph: GraphQLSchema, version: string, tokens: TokenUse): string {
  const schemas = new JsonSchemas(graph);
  const paths = new Map<string, JsonObject>();
  // OpenAPI forbids paths that differ only in their parameters' names, so the first of a shape names them.
  const firstOfShape = new Map(routes.toReversed().map((route) => [shapeOf(route), route]));
  const ids = new Set<string>();
  for (const route of routes) {
    const { operation, document } = route;
    const first = firstOfShape.get(shapeOf(route)) ?? route;
    const name = operation.name?.value ?? route.name.replace(/\W+/g, "_");
    let operationId = name;
    for (let count = 2; ids.has(operationId); count += 1) operationId = `${name}_${count}`;
    ids.add(operationId);
    const root = { node: operation.selectionSet, on: graph.getRootType(operation.operation), isOptional: false };
    const success = { description: "The data.", content: asJson(schemas.ofSelections([root], fragmentsOf(document))) };
    paths.set(templateOf(first), {
      ...paths.get(templateOf(first)),
      [route.method.toLowerCase()]: {
        operationId,
        ...inputsOf(route, parametersOf(first), graph, schemas),
        responses: { 200: success, default: { $ref: "#/components/responses/Failure" } },
      },
    });
  }
  return JSON.stringify({
    openapi: "3.1.0",
    info: { title: "REST routes", version },
    paths: Object.fromEntries(paths),
    security: { none: undefined, optional: [{}, { bearer: [] }], required: [{ bearer: [] }] }[tokens],
    components: {
      schemas: Object.fromEntries(schemas.components),
      responses: { Failure: failure },
      securitySchemes:
        tokens === "none" ? undefined : { bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" } },
    },
  });
}
