import {
  buildClientSchema,
  type IntrospectionInputValue,
  type IntrospectionQuery,
  parse,
  parseConstValue,
  print,
  printSchema,
  visit,
} from "graphql";

/** Keyed by the names that lead to each, such as `Query.users.first`. */
function defaultsIn({ __schema: { types, directives = [] } }: IntrospectionQuery): Map<string, string> {
  const defaults = new Map<string, string>();
  const add = (owner: string, inputs: readonly IntrospectionInputValue[]) => {
    for (const { name, defaultValue } of inputs) if (defaultValue) defaults.set(`${owner}.${name}`, defaultValue);
  };
  for (const { name, args } of directives) add(`@${name}`, args);
  for (const type of types) {
    if (type.kind === "INPUT_OBJECT") add(type.name, type.inputFields);
    if (type.kind !== "OBJECT" && type.kind !== "INTERFACE") continue;
    for (const { name, args } of type.fields) add(`${type.name}.${name}`, args);
  }
  return defaults;
}

/**
 * An answer to introspection as SDL. Defaults go around `printSchema`, which throws on an object for a custom scalar
 * and rounds a large integer.
 */
export function printIntrospection(answer: IntrospectionQuery): string {
  const bare = JSON.parse(JSON.stringify(answer), (key, value: unknown) => (key === "defaultValue" ? null : value));
  const document = parse(printSchema(buildClientSchema(bare, { assumeValid: true })), { noLocation: true });
  const defaults = defaultsIn(answer);
  const restored = visit(document, {
    InputValueDefinition(node, _key, _parent, _path, ancestors) {
      const names = [...ancestors, node].flatMap((step) =>
        "name" in step && step.name ? [`${step.kind === "DirectiveDefinition" ? "@" : ""}${step.name.value}`] : [],
      );
      const written = defaults.get(names.join("."));
      return written === undefined ? undefined : { ...node, defaultValue: parseConstValue(written) };
    },
  });
  return `${print(restored)}\n`;
}
