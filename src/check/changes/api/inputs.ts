import { type GraphQLArgument, type GraphQLInputField, isNonNullType } from "graphql";
import type { ChangeCode } from "../../../diagnostics/codes/changes.js";
import { canonicalValue } from "./default-value.js";
import { compareDeprecation, compareDescription, deprecationNote } from "./documentation.js";
import { type ApiChange, changesTo, compareByName } from "./elements.js";
import { narrows } from "./type-direction.js";

type Input = GraphQLArgument | GraphQLInputField;

/** Arguments and input fields change in the same ways, under different codes. */
interface InputCodes {
  readonly removed: ChangeCode;
  readonly requiredAdded: ChangeCode;
  readonly optionalAdded: ChangeCode;
  readonly retyped: ChangeCode;
  readonly madeRequired: ChangeCode;
  readonly defaultAdded: ChangeCode;
  readonly defaultChanged: ChangeCode;
  readonly defaultRemoved: ChangeCode;
  readonly documentation: "FIELD" | "ARG";
}

export const argumentCodes: InputCodes = {
  removed: "ARG_REMOVED",
  requiredAdded: "REQUIRED_ARG_ADDED",
  optionalAdded: "OPTIONAL_ARG_ADDED",
  retyped: "ARG_CHANGED_TYPE",
  madeRequired: "ARG_CHANGED_TYPE_OPTIONAL_TO_REQUIRED",
  defaultAdded: "ARG_DEFAULT_VALUE_CHANGE",
  defaultChanged: "ARG_DEFAULT_VALUE_CHANGE",
  defaultRemoved: "ARG_DEFAULT_VALUE_CHANGE",
  documentation: "ARG",
};

export const directiveArgumentCodes: InputCodes = {
  ...argumentCodes,
  removed: "DIRECTIVE_ARG_REMOVED",
  requiredAdded: "REQUIRED_DIRECTIVE_ARG_ADDED",
};

export const inputFieldCodes: InputCodes = {
  removed: "FIELD_REMOVED_FROM_INPUT_OBJECT",
  requiredAdded: "REQUIRED_FIELD_ADDED_TO_INPUT_OBJECT",
  optionalAdded: "OPTIONAL_FIELD_ADDED_TO_INPUT_OBJECT",
  retyped: "FIELD_ON_INPUT_OBJECT_CHANGED_TYPE",
  madeRequired: "FIELD_ON_INPUT_OBJECT_CHANGED_TYPE",
  defaultAdded: "INPUT_OBJECT_FIELD_DEFAULT_VALUE_ADDED",
  defaultChanged: "INPUT_OBJECT_FIELD_DEFAULT_VALUE_CHANGE",
  defaultRemoved: "INPUT_OBJECT_FIELD_DEFAULT_VALUE_REMOVED",
  documentation: "FIELD",
};

function defaultOf({ astNode, type }: Input): string | undefined {
  return astNode?.defaultValue && canonicalValue(astNode.defaultValue, type);
}

const isRequired = (input: Input) => isNonNullType(input.type) && defaultOf(input) === undefined;

function* compareType(codes: InputCodes, coordinate: string, before: Input, after: Input): Iterable<ApiChange> {
  const values = { from: String(before.type), to: String(after.type) };
  if (values.from === values.to) return;
  const { safe, breaking } = changesTo(coordinate);
  const predicate = `changed type from ${values.from} to ${values.to}`;
  if (narrows(before.type, after.type)) yield safe(codes.retyped, "type", predicate, values);
  else yield breaking(values.to === `${values.from}!` ? codes.madeRequired : codes.retyped, "type", predicate, values);
}

function* compareDefault(codes: InputCodes, coordinate: string, before: Input, after: Input): Iterable<ApiChange> {
  const [from, to] = [defaultOf(before), defaultOf(after)];
  if (from === to) return;
  const { breaking, dangerous, safe } = changesTo(coordinate);
  if (from === undefined) {
    // Every client already sends a required value, so its new default reaches none of them.
    yield (isRequired(before) ? safe : dangerous)(codes.defaultAdded, "default", `now defaults to ${to}`, { to });
  } else if (to !== undefined) {
    yield dangerous(codes.defaultChanged, "default", `changed its default from ${from} to ${to}`, { from, to });
  } else if (isRequired(after)) {
    yield breaking(codes.defaultRemoved, "default", `lost its default of ${from}, and is now required`, { from });
  } else {
    yield dangerous(codes.defaultRemoved, "default", `lost its default of ${from}`, { from });
  }
}

export function compareInputs(
  codes: InputCodes,
  coordinateOf: (name: string) => string,
  before: readonly Input[],
  after: readonly Input[],
): Iterable<ApiChange> {
  return compareByName(before, after, {
    removed: (input) =>
      changesTo(coordinateOf(input.name)).breaking(codes.removed, "removed", `was removed${deprecationNote(input)}`),
    added(input) {
      const { breaking, safe } = changesTo(coordinateOf(input.name));
      const to = String(input.type);
      return isRequired(input)
        ? breaking(codes.requiredAdded, "added", `was added as a required ${to}`, { to })
        : safe(codes.optionalAdded, "added", "was added, and is optional");
    },
    *kept(old, input) {
      const coordinate = coordinateOf(input.name);
      yield* compareType(codes, coordinate, old, input);
      yield* compareDefault(codes, coordinate, old, input);
      yield* compareDescription(`${codes.documentation}_DESCRIPTION_CHANGE`, coordinate, old, input);
      yield* compareDeprecation(codes.documentation, coordinate, old, input);
    },
  });
}
