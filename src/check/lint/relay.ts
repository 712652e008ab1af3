import { type GraphQLSchema, type GraphQLType, getNullableType, isListType, isScalarType } from "graphql";
import type { SchemaIndex } from "../../compose/sdl/schema-index.js";
import { hasFields, type TypeWithFields } from "../has-fields.js";
import { atCoordinate } from "./context.js";
import type { Remark } from "./rule.js";

export const isList = (type: GraphQLType) => isListType(getNullableType(type));

/** Relay goes by the name alone, but a `DatabaseConnection` with nothing to page through is not meant as one. */
function isConnection(type: unknown): type is TypeWithFields {
  if (!hasFields(type) || !/.Connection$/.test(type.name)) return false;
  return Object.values(type.getFields()).some(
    (field) => ["edges", "pageInfo", "totalCount"].includes(field.name) || isList(field.type),
  );
}

export function connectionsOf(api: GraphQLSchema): TypeWithFields[] {
  return Object.values(api.getTypeMap()).filter(isConnection);
}

export function edgeTypeOf(edges: GraphQLType | undefined): TypeWithFields | undefined {
  const list = getNullableType(edges);
  const item = isListType(list) ? getNullableType(list.ofType) : undefined;
  return hasFields(item) ? item : undefined;
}

/** A cursor is sent as a string, which a custom scalar may be too. */
export function isCursor(type: GraphQLType): boolean {
  const bare = getNullableType(type);
  return isScalarType(bare) && !["Int", "Float", "Boolean"].includes(bare.name);
}

export interface ExpectedField {
  readonly name: string;
  /** A type that would do. */
  readonly example: string;
  accepts(type: GraphQLType): boolean;
}

export function exactly(name: string, example: string): ExpectedField {
  return { name, example, accepts: (type) => String(type) === example };
}

/** A missing field is reported at its type, and one of the wrong type at itself. */
export function* shapeFaults(
  index: SchemaIndex,
  type: TypeWithFields,
  role: string,
  expected: readonly ExpectedField[],
): Iterable<Remark> {
  for (const { name, example, accepts } of expected) {
    const field = type.getFields()[name];
    if (!field) {
      yield {
        ...atCoordinate(index, type.name),
        detail: name,
        message: `${type.name} has no field ${name}, which Relay expects of ${role}.`,
        help: `Add \`${name}: ${example}\`.`,
      };
    } else if (!accepts(field.type)) {
      yield {
        ...atCoordinate(index, `${type.name}.${name}`),
        message: `${type.name}.${name} is ${field.type}, which Relay does not accept in ${role}.`,
        help: `Change it to \`${name}: ${example}\`.`,
      };
    }
  }
}
