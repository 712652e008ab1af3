import { GraphQLError, Kind, parse, type SelectionSetNode } from "graphql";

/** The `fields` of a `@key`, `@requires` or `@provides`, with or without braces. Undefined when it does not parse. */
export function selectionSetOf(text: string): SelectionSetNode | undefined {
  try {
    const [operation] = parse(text.trimStart().startsWith("{") ? text : `{${text}\n}`, {
      noLocation: true,
    }).definitions;
    return operation?.kind === Kind.OPERATION_DEFINITION ? operation.selectionSet : undefined;
  } catch (error) {
    if (error instanceof GraphQLError || error instanceof RangeError) return undefined;
    throw error;
  }
}
