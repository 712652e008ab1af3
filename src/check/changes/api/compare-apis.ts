import type { GraphQLSchema } from "graphql";
import { compareDirectives } from "./directives.js";
import type { ApiChange } from "./elements.js";
import { compareTypes } from "./types.js";

/** Both schemas must be built from SDL, because default values are compared as they were written. */
export function compareApis(before: GraphQLSchema, after: GraphQLSchema): ApiChange[] {
  return [...compareTypes(before, after), ...compareDirectives(before, after)];
}
