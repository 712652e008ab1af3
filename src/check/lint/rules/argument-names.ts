import { camelCase, namingRule } from "../naming.js";

export const argumentNames = namingRule("INPUT_ARGUMENT_NAMES_SHOULD_BE_CAMEL_CASE", camelCase, ({ coordinate }) =>
  coordinate.endsWith(":)"),
);
