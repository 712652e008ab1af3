import {
  type GraphQLEnumType,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLScalarType,
  type GraphQLSchema,
  type GraphQLUnionType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
} from "graphql";
import { hasFields, type TypeWithFields } from "../../has-fields.js";
import { compareDeprecation, compareDescription, deprecationNote } from "./documentation.js";
import { type ApiChange, changesTo, compareByName } from "./elements.js";
import { argumentCodes, compareInputs, inputFieldCodes } from "./inputs.js";
import { narrows } from "./type-direction.js";

function kindOf(type: GraphQLNamedType): string {
  if (isObjectType(type)) return "type";
  if (isInterfaceType(type)) return "interface";
  if (isUnionType(type)) return "union";
  if (isEnumType(type)) return "enum";
  return isInputObjectType(type) ? "input" : "scalar";
}

function compareFields(before: TypeWithFields, after: TypeWithFields): Iterable<ApiChange> {
  const at = (name: string) => changesTo(`${after.name}.${name}`);
  return compareByName(Object.values(before.getFields()), Object.values(after.getFields()), {
    removed: (field) => at(field.name).breaking("FIELD_REMOVED", "removed", `was removed${deprecationNote(field)}`),
    added: (field) => at(field.name).safe("FIELD_ADDED", "added", "was added"),
    *kept(old, field) {
      const coordinate = `${after.name}.${field.name}`;
      const [from, to] = [String(old.type), String(field.type)];
      if (from !== to) {
        const make = at(field.name)[narrows(field.type, old.type) ? "safe" : "breaking"];
        yield make("FIELD_CHANGED_TYPE", "type", `changed type from ${from} to ${to}`, { from, to });
      }
      yield* compareInputs(argumentCodes, (name) => `${coordinate}(${name}:)`, old.args, field.args);
      yield* compareDescription("FIELD_DESCRIPTION_CHANGE", coordinate, old, field);
      yield* compareDeprecation("FIELD", coordinate, old, field);
    },
  });
}

function compareInterfaces(before: TypeWithFields, after: TypeWithFields): Iterable<ApiChange> {
  const { breaking, dangerous } = changesTo(after.name);
  return compareByName(before.getInterfaces(), after.getInterfaces(), {
    removed: ({ name }) =>
      breaking("TYPE_REMOVED_FROM_INTERFACE", "membership", `no longer implements ${name}`, { from: name }),
    added: ({ name }) => dangerous("TYPE_ADDED_TO_INTERFACE", "membership", `now implements ${name}`, { to: name }),
  });
}

function compareUnions(before: GraphQLUnionType, after: GraphQLUnionType): Iterable<ApiChange> {
  const { breaking, dangerous } = changesTo(after.name);
  return compareByName(before.getTypes(), after.getTypes(), {
    removed: ({ name }) =>
      breaking("TYPE_REMOVED_FROM_UNION", "membership", `no longer includes ${name}`, { from: name }),
    added: ({ name }) => dangerous("TYPE_ADDED_TO_UNION", "membership", `now includes ${name}`, { to: name }),
  });
}

function compareEnums(before: GraphQLEnumType, after: GraphQLEnumType): Iterable<ApiChange> {
  const at = (name: string) => changesTo(`${after.name}.${name}`);
  return compareByName(before.getValues(), after.getValues(), {
    removed: (value) =>
      at(value.name).breaking("VALUE_REMOVED_FROM_ENUM", "removed", `was removed${deprecationNote(value)}`),
    added: (value) => at(value.name).dangerous("VALUE_ADDED_TO_ENUM", "added", "was added"),
    *kept(old, value) {
      yield* compareDescription("ENUM_VALUE_DESCRIPTION_CHANGE", `${after.name}.${value.name}`, old, value);
      yield* compareDeprecation("ENUM", `${after.name}.${value.name}`, old, value);
    },
  });
}

/** Read from the syntax, because `isOneOf` came late in graphql 16. */
function isOneOf({ astNode }: GraphQLInputObjectType): boolean {
  return astNode?.directives?.some(({ name }) => name.value === "oneOf") ?? false;
}

function* compareInputTypes(before: GraphQLInputObjectType, after: GraphQLInputObjectType): Iterable<ApiChange> {
  const { breaking, safe } = changesTo(after.name);
  if (isOneOf(after) && !isOneOf(before)) yield breaking("ONE_OF_ADDED", "definition", "now takes exactly one field");
  if (isOneOf(before) && !isOneOf(after)) yield safe("ONE_OF_REMOVED", "definition", "is no longer @oneOf");
  const [old, fields] = [Object.values(before.getFields()), Object.values(after.getFields())];
  yield* compareInputs(inputFieldCodes, (name) => `${after.name}.${name}`, old, fields);
}

function* compareScalars(before: GraphQLScalarType, after: GraphQLScalarType): Iterable<ApiChange> {
  const [from, to] = [before.specifiedByURL ?? undefined, after.specifiedByURL ?? undefined];
  if (from === to) return;
  const make = changesTo(after.name)[from && to ? "dangerous" : "safe"];
  const predicate = to ? `is now specified by ${to}` : "lost its @specifiedBy";
  yield make("SCALAR_SPECIFICATION_CHANGE", "definition", predicate, { from, to });
}

function* compareType(before: GraphQLNamedType, after: GraphQLNamedType): Iterable<ApiChange> {
  const [from, to] = [kindOf(before), kindOf(after)];
  if (from !== to) {
    yield changesTo(after.name).breaking("TYPE_CHANGED_KIND", "kind", `changed kind from ${from} to ${to}`, {
      from,
      to,
    });
    return;
  }
  yield* compareDescription("TYPE_DESCRIPTION_CHANGE", after.name, before, after);
  if (hasFields(before) && hasFields(after)) {
    yield* compareInterfaces(before, after);
    yield* compareFields(before, after);
  } else if (isUnionType(before) && isUnionType(after)) yield* compareUnions(before, after);
  else if (isEnumType(before) && isEnumType(after)) yield* compareEnums(before, after);
  else if (isInputObjectType(before) && isInputObjectType(after)) yield* compareInputTypes(before, after);
  else if (isScalarType(before) && isScalarType(after)) yield* compareScalars(before, after);
}

/** A built-in scalar comes and goes with the fields that use it, which are reported. */
function ownTypes(schema: GraphQLSchema): GraphQLNamedType[] {
  return Object.values(schema.getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
}

/** A new type that implements an old interface can reach clients that have never heard of it. */
function* newImplementations(before: GraphQLSchema, after: GraphQLSchema): Iterable<ApiChange> {
  for (const type of ownTypes(after).filter(isObjectType)) {
    if (before.getType(type.name)) continue;
    for (const { name } of type.getInterfaces().filter(({ name }) => isInterfaceType(before.getType(name)))) {
      yield changesTo(type.name).dangerous("TYPE_ADDED_TO_INTERFACE", "membership", `is a new ${name}`, { to: name });
    }
  }
}

export function* compareTypes(before: GraphQLSchema, after: GraphQLSchema): Iterable<ApiChange> {
  yield* compareByName(ownTypes(before), ownTypes(after), {
    removed: ({ name }) => changesTo(name).breaking("TYPE_REMOVED", "removed", "was removed"),
    added: ({ name }) => changesTo(name).safe("TYPE_ADDED", "added", "was added"),
    kept: compareType,
  });
  yield* newImplementations(before, after);
}
