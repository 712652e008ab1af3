import { type GraphQLDirective, type GraphQLSchema, isSpecifiedDirective } from "graphql";
import { compareDescription } from "./documentation.js";
import { type ApiChange, changesTo, compareByName } from "./elements.js";
import { compareInputs, directiveArgumentCodes } from "./inputs.js";

function* compareDirective(before: GraphQLDirective, after: GraphQLDirective): Iterable<ApiChange> {
  const coordinate = `@${after.name}`;
  const { breaking, safe } = changesTo(coordinate);
  const locationsOf = ({ locations }: GraphQLDirective) => locations.map((name) => ({ name }));
  yield* compareByName(locationsOf(before), locationsOf(after), {
    removed: ({ name }) =>
      breaking("DIRECTIVE_LOCATION_REMOVED", "definition", `can no longer be used on ${name}`, { from: name }),
    added: ({ name }) => safe("DIRECTIVE_LOCATION_ADDED", "definition", `can now be used on ${name}`, { to: name }),
  });
  if (before.isRepeatable !== after.isRepeatable) {
    yield after.isRepeatable
      ? safe("DIRECTIVE_REPEATABLE_ADDED", "definition", "is now repeatable")
      : breaking("DIRECTIVE_REPEATABLE_REMOVED", "definition", "is no longer repeatable");
  }
  yield* compareInputs(directiveArgumentCodes, (name) => `${coordinate}(${name}:)`, before.args, after.args);
  yield* compareDescription("DIRECTIVE_DESCRIPTION_CHANGE", coordinate, before, after);
}

function ownDirectives(schema: GraphQLSchema): GraphQLDirective[] {
  return schema.getDirectives().filter((directive) => !isSpecifiedDirective(directive) && directive.name !== "oneOf");
}

export function compareDirectives(before: GraphQLSchema, after: GraphQLSchema): Iterable<ApiChange> {
  return compareByName(ownDirectives(before), ownDirectives(after), {
    removed: ({ name }) => changesTo(`@${name}`).breaking("DIRECTIVE_REMOVED", "removed", "was removed"),
    added: ({ name }) => changesTo(`@${name}`).safe("DIRECTIVE_ADDED", "added", "was added"),
    kept: compareDirective,
  });
}
