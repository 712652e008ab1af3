import { type ASTNode, Kind } from "graphql";

/** The members and type references directly inside a part of a schema. A walk over these is much cheaper than `visit`. */
export function partsOf(node: ASTNode): readonly ASTNode[] {
  switch (node.kind) {
    case Kind.LIST_TYPE:
    case Kind.NON_NULL_TYPE:
    case Kind.INPUT_VALUE_DEFINITION:
    case Kind.OPERATION_TYPE_DEFINITION:
      return [node.type];
    case Kind.FIELD_DEFINITION:
      return [node.type, ...(node.arguments ?? [])];
    case Kind.OBJECT_TYPE_DEFINITION:
    case Kind.OBJECT_TYPE_EXTENSION:
    case Kind.INTERFACE_TYPE_DEFINITION:
    case Kind.INTERFACE_TYPE_EXTENSION:
      return [...(node.fields ?? []), ...(node.interfaces ?? [])];
    case Kind.INPUT_OBJECT_TYPE_DEFINITION:
    case Kind.INPUT_OBJECT_TYPE_EXTENSION:
      return node.fields ?? [];
    case Kind.ENUM_TYPE_DEFINITION:
    case Kind.ENUM_TYPE_EXTENSION:
      return node.values ?? [];
    case Kind.UNION_TYPE_DEFINITION:
    case Kind.UNION_TYPE_EXTENSION:
      return node.types ?? [];
    case Kind.DIRECTIVE_DEFINITION:
      return node.arguments ?? [];
    case Kind.SCHEMA_DEFINITION:
    case Kind.SCHEMA_EXTENSION:
      return node.operationTypes ?? [];
    default:
      return [];
  }
}
