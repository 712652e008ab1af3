import {
  type ConstDirectiveNode,
  type ConstValueNode,
  Kind,
  print,
  type SelectionSetNode,
  type TypeNode,
} from "graphql";
import { argumentOf } from "../../compose/sdl/links.js";
import type { SchemaIndex } from "../../compose/sdl/schema-index.js";
import { selectionSetOf } from "../field-set.js";

const joined = (parts: readonly string[], separator = ", ") => parts.toSorted().join(separator);

function selectionsText({ selections }: SelectionSetNode): string {
  const texts = selections.map((node) => {
    if (node.kind === Kind.FRAGMENT_SPREAD || !node.selectionSet) return print(node);
    const head = print({ ...node, selectionSet: { kind: Kind.SELECTION_SET, selections: [] } });
    return `${head} { ${selectionsText(node.selectionSet)} }`;
  });
  return joined(texts, " ");
}

/** A field set, whatever its layout and order. */
export function fieldSetText(directive: ConstDirectiveNode): string {
  const written = [argumentOf(directive, "fields")].flat().join(" ");
  const selections = selectionSetOf(written);
  return selections ? selectionsText(selections) : written;
}

function literalText(value: ConstValueNode, arrange = (items: string[]) => items.join(", ")): string {
  if (value.kind === Kind.STRING) return JSON.stringify(value.value);
  if (value.kind === Kind.FLOAT) return String(Number(value.value));
  if (value.kind === Kind.LIST) return `[${arrange(value.values.map((item) => literalText(item, arrange)))}]`;
  if (value.kind !== Kind.OBJECT) return print(value);
  return `{${joined(value.fields.map((field) => `${field.name.value}: ${literalText(field.value)}`))}}`;
}

/** Arguments that say nothing, or only what holds without them. */
const idleArgument = /^(resolvable: true|requireOneSlicingArgument: true|reason: .*|\w+: null)$/s;

/** An application of one of federation's directives, under its own name. Every list in them is a set. */
export function directiveText(name: string, directive: ConstDirectiveNode): string {
  const given = (directive.arguments ?? [])
    .map(
      ({ name: { value: key }, value }) =>
        `${key}: ${key === "fields" ? JSON.stringify(fieldSetText(directive)) : literalText(value, joined)}`,
    )
    .filter((text) => !idleArgument.test(text));
  return given.length > 0 ? `@${name}(${joined(given)})` : `@${name}`;
}

/** A default as its type reads it, since a server may print the coerced value: `[1]` for `1`, or an input filled in. */
export function defaultText(value: ConstValueNode, type: TypeNode, index: SchemaIndex): string {
  if (value.kind === Kind.NULL) return "null";
  if (type.kind === Kind.NON_NULL_TYPE) return defaultText(value, type.type, index);
  if (type.kind === Kind.LIST_TYPE) {
    const items = value.kind === Kind.LIST ? value.values : [value];
    return `[${items.map((item) => defaultText(item, type.type, index)).join(", ")}]`;
  }
  if (type.name.value === "ID" && value.kind === Kind.INT) return JSON.stringify(value.value);
  if (value.kind !== Kind.OBJECT) return literalText(value);

  const fields = value.fields.flatMap(({ name, value: given }) => {
    const field = index.all(`${type.name.value}.${name.value}`)[0]?.node;
    if (field?.kind !== Kind.INPUT_VALUE_DEFINITION) return [`${name.value}: ${literalText(given)}`];
    const isDefault = field.defaultValue && literalText(field.defaultValue) === literalText(given);
    return isDefault ? [] : [`${name.value}: ${defaultText(given, field.type, index)}`];
  });
  return `{${joined(fields)}}`;
}
