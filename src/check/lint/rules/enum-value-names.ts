import { Kind } from "graphql";
import { namingRule, screamingSnakeCase } from "../naming.js";

export const enumValueNames = namingRule(
  "ENUM_VALUES_SHOULD_BE_SCREAMING_SNAKE_CASE",
  screamingSnakeCase,
  ({ node }) => node.kind === Kind.ENUM_VALUE_DEFINITION,
);
