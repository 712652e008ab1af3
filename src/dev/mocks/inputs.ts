import { type GraphQLCompositeType, type GraphQLLeafType, isSpecifiedScalarType } from "graphql";
import { exactDigitsOf } from "../../gateway/exact-json.js";
import { isJsonObject, type JsonObject } from "../../gateway/json.js";
import { fieldOf } from "./keys.js";

const plain = (name: string) => name.replaceAll("_", "").toLowerCase();

/** Arguments, together with the fields of wrappers such as `input` and `where`. */
export function unwrapped(args: JsonObject, result?: GraphQLCompositeType): JsonObject {
  const wrappers = Object.entries(args).flatMap(([name, value]) =>
    isJsonObject(value) && !(result && fieldOf(result, name)) ? [unwrapped(value, result)] : [],
  );
  return Object.fromEntries([...wrappers, args].flatMap((each) => Object.entries(each)));
}

/** The inputs such as `userId` that start with one of the prefixes, under the names of the fields that they mean. */
export function prefixed(inputs: JsonObject, type: GraphQLCompositeType, prefixes: readonly string[]): JsonObject {
  const byName = new Map(Object.entries(inputs).map(([name, value]) => [plain(name), value]));
  return Object.fromEntries(
    Object.keys("getFields" in type ? type.getFields() : {}).flatMap((field) => {
      const value = prefixes.map((prefix) => byName.get(plain(prefix + field))).find((each) => each != null);
      return value === undefined ? [] : [[field, value]];
    }),
  );
}

/** One set of inputs for each item that a list argument, such as `ids`, asks for. */
export function itemInputs(inputs: JsonObject, isKey: (values: JsonObject) => boolean, takesObjects: boolean) {
  return Object.entries(inputs)
    .flatMap(([name, value]) => {
      if (!Array.isArray(value)) return [];
      const singular = name.replace(/(s|_in|In|List)$/, "");
      const items = value.map((item): JsonObject => (isJsonObject(item) ? item : { [singular]: item }));
      const isMeant = value.length === 0 ? isKey({ [singular]: "1" }) : items.every(isKey);
      return isMeant || (takesObjects && value.length > 0 && value.every(isJsonObject)) ? [items] : [];
    })
    .at(0);
}

/** The value as a field of this type can return it. Undefined if it cannot, as when only the names match. */
export function echoed(type: GraphQLLeafType, value: unknown): unknown {
  try {
    return type.serialize(isSpecifiedScalarType(type) ? (exactDigitsOf(value) ?? value) : value);
  } catch {
    return undefined;
  }
}
