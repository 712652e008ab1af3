import { Kind } from "graphql";
import { camelCase, namingRule } from "../naming.js";

export const fieldNames = namingRule(
  "FIELD_NAMES_SHOULD_BE_CAMEL_CASE",
  camelCase,
  ({ node, coordinate }) =>
    node.kind === Kind.FIELD_DEFINITION || (node.kind === Kind.INPUT_VALUE_DEFINITION && !coordinate.endsWith(":)")),
);
