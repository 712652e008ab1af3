import { Kind } from "graphql";
import { namingRule, pascalCase } from "../naming.js";

export const typeNames = namingRule(
  "TYPE_NAMES_SHOULD_BE_PASCAL_CASE",
  pascalCase,
  ({ node, parent }) => !parent && node.kind !== Kind.DIRECTIVE_DEFINITION,
);
