import { Kind } from "graphql";
import { camelCase, namingRule } from "../naming.js";

export const directiveNames = namingRule(
  "DIRECTIVE_NAMES_SHOULD_BE_CAMEL_CASE",
  camelCase,
  ({ node }) => node.kind === Kind.DIRECTIVE_DEFINITION,
);
