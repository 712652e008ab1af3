import {
  type ConstValueNode,
  type GraphQLInputType,
  getNullableType,
  isInputObjectType,
  isListType,
  isScalarType,
  Kind,
  print,
} from "graphql";
import { sortedBy } from "../../../diagnostics/order.js";

/** A default value as text that is the same for every way to write it: `1.0` and `1`, `[1]` and `1`, keys in any order. */
export function canonicalValue(value: ConstValueNode, declared: GraphQLInputType | undefined): string {
  const type = declared && getNullableType(declared);
  if (value.kind === Kind.NULL) return "null";
  if (isListType(type) || value.kind === Kind.LIST) {
    const items = value.kind === Kind.LIST ? value.values : [value];
    return `[${items.map((item) => canonicalValue(item, isListType(type) ? type.ofType : undefined)).join(", ")}]`;
  }
  if (value.kind === Kind.OBJECT) {
    const fields = isInputObjectType(type) ? type.getFields() : undefined;
    const entries = sortedBy(value.fields, ({ name }) => name.value).map(
      ({ name, value }) => `${name.value}: ${canonicalValue(value, fields?.[name.value]?.type)}`,
    );
    return `{${entries.join(", ")}}`;
  }
  const scalar = isScalarType(type) ? type.name : undefined;
  if (value.kind === Kind.STRING || (value.kind === Kind.INT && scalar === "ID")) return JSON.stringify(value.value);
  return scalar === "Float" ? `${Number(value.value)}` : print(value);
}
