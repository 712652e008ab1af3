import { type GraphQLType, isListType, isNamedType, isNonNullType } from "graphql";

/**
 * Whether `narrow` is `wide` with nothing changed but some levels made non-null. An output may narrow, and an input may
 * widen. A single value would coerce to a list, but a variable of its type would not, so lists must match.
 */
export function narrows(narrow: GraphQLType, wide: GraphQLType): boolean {
  if (isNonNullType(narrow)) return narrows(narrow.ofType, isNonNullType(wide) ? wide.ofType : wide);
  if (isListType(narrow)) return isListType(wide) && narrows(narrow.ofType, wide.ofType);
  return isNamedType(wide) && narrow.name === wide.name;
}
