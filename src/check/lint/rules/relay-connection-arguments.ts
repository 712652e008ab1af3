import { type GraphQLArgument, type GraphQLType, getNullableType, isScalarType } from "graphql";
import { hasFields } from "../../has-fields.js";
import { atCoordinate } from "../context.js";
import { connectionsOf, isCursor } from "../relay.js";
import type { LintRule } from "../rule.js";

const pairs = [
  ["first", "after"],
  ["last", "before"],
] as const;

/** A custom scalar, such as `PositiveInt`, may be a count too. */
function isCount(type: GraphQLType): boolean {
  const bare = getNullableType(type);
  return isScalarType(bare) && !["String", "ID", "Float", "Boolean"].includes(bare.name);
}

function canPage(args: readonly GraphQLArgument[]): boolean {
  const has = (name: string, accepts: (type: GraphQLType) => boolean) =>
    args.some((argument) => argument.name === name && accepts(argument.type));
  return pairs.some(([count, cursor]) => has(count, isCount) && has(cursor, isCursor));
}

export const relayConnectionArguments: LintRule = {
  code: "RELAY_CONNECTION_ARGUMENTS",
  *check({ api, index }) {
    const connections = new Set<GraphQLType>(connectionsOf(api));
    if (connections.size === 0) return;
    for (const type of Object.values(api.getTypeMap()).filter(hasFields)) {
      for (const field of Object.values(type.getFields())) {
        if (!connections.has(getNullableType(field.type)) || canPage(field.args)) continue;
        const coordinate = `${type.name}.${field.name}`;
        const place = atCoordinate(index, coordinate);
        // A field that an @interfaceObject adds is written, and so reported, on the interface alone.
        if (place.locations.length === 0) continue;
        yield {
          ...place,
          message: `${coordinate} returns a connection, but has no count and cursor to page through it with.`,
          help: "Give it `first: Int` and `after: String`, or `last: Int` and `before: String`.",
        };
      }
    }
  },
};
