import {
  type GraphQLSchema,
  getNamedType,
  isInputObjectType,
  Kind,
  parseType,
  type TypeNode,
  typeFromAST,
} from "graphql";
import type { Route } from "./load.js";

/** The fields of each input object, by its name. It holds on to no part of a schema. */
export type InputObjects = ReadonlyMap<string, ReadonlyMap<string, TypeNode>>;

export const nullableOf = (type: TypeNode) => (type.kind === Kind.NON_NULL_TYPE ? type.type : type);

/** Those that the routes' variables reach. */
export function inputObjectsOf(routes: readonly Route[], schema: GraphQLSchema): InputObjects {
  const declared = routes.flatMap(({ variables }) => [...variables.values()]);
  const reached = new Set(declared.map(({ type }) => getNamedType(typeFromAST(schema, type))));
  const objects = new Map<string, Map<string, TypeNode>>();
  for (const named of reached) {
    if (!isInputObjectType(named)) continue;
    const fields = Object.values(named.getFields());
    objects.set(
      named.name,
      new Map(fields.map(({ name, type }) => [name, parseType(`${type}`, { noLocation: true })])),
    );
    for (const { type } of fields) reached.add(getNamedType(type));
  }
  return objects;
}
