import {
  type ConstDirectiveNode,
  type DefinitionNode,
  type FieldDefinitionNode,
  isTypeDefinitionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  parse,
  parseType,
  print,
  type TypeDefinitionNode,
  visit,
} from "graphql";
import { isRootName } from "../sdl/roots.js";
import { typesIn, wordsInDirectives } from "./mentions.js";

type Types = ReadonlyMap<string, TypeDefinitionNode>;

const filler: FieldDefinitionNode = {
  kind: Kind.FIELD_DEFINITION,
  name: { kind: Kind.NAME, value: "filler" },
  type: parseType("Int"),
};

const applied = (node: FieldDefinitionNode | TypeDefinitionNode, name: string) =>
  (node.directives ?? []).filter((directive) => directive.name.value === name);
const graphOf = ({ arguments: [first] = [] }: ConstDirectiveNode) =>
  first?.value.kind === Kind.ENUM ? first.value.value : undefined;
const livesInOneSubgraph = (type: TypeDefinitionNode) => new Set(applied(type, "join__type").map(graphOf)).size === 1;
const targetOf = (field: FieldDefinitionNode) => typesIn(field.type).join();
const isObject = (node: DefinitionNode) => node.kind === Kind.OBJECT_TYPE_DEFINITION;

function isLeaf(type: TypeDefinitionNode | undefined): boolean {
  return !type || type.kind === Kind.SCALAR_TYPE_DEFINITION || type.kind === Kind.ENUM_TYPE_DEFINITION;
}

/** Not external, overridden or retyped, and with no `@requires`, `@provides` or context. */
function isUnconditional(field: FieldDefinitionNode): boolean {
  return applied(field, "join__field").every((join) => join.arguments?.length === 1 && graphOf(join));
}

/** Object types of one subgraph from which no query can leave that subgraph, or fail. */
function closedTypes(objects: readonly ObjectTypeDefinitionNode[], types: Types): Set<string> {
  const candidates = objects.filter(
    (type) => !isRootName(type.name.value) && livesInOneSubgraph(type) && type.fields?.every(isUnconditional),
  );
  const closed = new Set(candidates.map(({ name }) => name.value));
  const referrers = new Map<string, string[]>();
  for (const { name, fields = [] } of candidates) {
    for (const target of fields.map(targetOf).filter((target) => !isLeaf(types.get(target)))) {
      if (!referrers.get(target)?.push(name.value)) referrers.set(target, [name.value]);
    }
  }
  const open = [...referrers.keys()].filter((name) => !closed.has(name));
  for (const name of open) open.push(...(referrers.get(name) ?? []).filter((referrer) => closed.delete(referrer)));
  return closed;
}

/**
 * Plain fields that one subgraph resolves and that lead nowhere else are reachable together or not at all, so the first
 * stands for all. In a type of one subgraph they cannot fail. Arguments matter only to field sets and interfaces.
 */
function withoutTwins(
  type: ObjectTypeDefinitionNode,
  types: Types,
  closed: ReadonlySet<string>,
  mentioned: ReadonlySet<string>,
): ObjectTypeDefinitionNode {
  const inherited = (type.interfaces ?? []).flatMap(({ name }) => {
    const parent = types.get(name.value);
    return parent?.kind === Kind.INTERFACE_TYPE_DEFINITION ? (parent.fields ?? []).map(({ name }) => name.value) : [];
  });
  const isAlone = livesInOneSubgraph(type) && !isRootName(type.name.value);
  const seen = new Set<string>();
  const fields = (type.fields ?? []).flatMap((field) => {
    const joins = applied(field, "join__field");
    const isPlain =
      (isAlone || joins.length === 1) &&
      isUnconditional(field) &&
      joins.length + applied(field, "deprecated").length === (field.directives?.length ?? 0) &&
      !mentioned.has(field.name.value) &&
      !inherited.includes(field.name.value);
    if (!isPlain) return field;
    const endsHere = isLeaf(types.get(targetOf(field)));
    if (endsHere || closed.has(targetOf(field))) {
      const kind = `${joins.map(graphOf)} ${endsHere}`;
      if (isAlone || seen.has(kind)) return [];
      seen.add(kind);
    }
    return { ...field, arguments: [] };
  });
  return { ...type, fields: fields.length > 0 ? fields : [filler] };
}

/**
 * A smaller supergraph that is satisfiable exactly when this one is. `typeOrder` is the merged schema's, since the order
 * in which the composer walks a graph decides which visits it skips.
 */
export function pruneSupergraph(supergraphSdl: string, typeOrder: readonly string[]): string {
  const { definitions } = parse(supergraphSdl, { noLocation: true });
  const types = new Map(definitions.filter(isTypeDefinitionNode).map((type) => [type.name.value, type]));
  const mentioned = wordsInDirectives(definitions);
  // Through an interface object, a subgraph serves types that it does not define.
  const hasInterfaceObject = supergraphSdl.includes("isInterfaceObject: true");
  const objects = definitions.filter(isObject).filter(({ interfaces }) => !(hasInterfaceObject && interfaces?.length));
  const closed = closedTypes(objects, types);
  for (const type of objects) types.set(type.name.value, withoutTwins(type, types, closed, mentioned));

  const mattersUnreferenced = (type: TypeDefinitionNode) =>
    isObject(type)
      ? !closed.has(type.name.value) || Boolean(type.interfaces?.length)
      : !livesInOneSubgraph(type) || !(isLeaf(type) || type.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION);
  const others = definitions.filter((node) => !isTypeDefinitionNode(node));
  const kept = new Set([
    ...others.flatMap(typesIn),
    ...[...types.values()].filter(mattersUnreferenced).map(({ name }) => name.value),
  ]);
  for (const name of kept) {
    const type = types.get(name);
    for (const referenced of type ? typesIn(type) : []) kept.add(referenced);
  }

  const ordered = typeOrder.flatMap((name) => (kept.has(name) && types.get(name)) || []);
  return print(
    visit(
      { kind: Kind.DOCUMENT, definitions: [...others, ...ordered] },
      { StringValue: (_node, key) => (key === "description" ? null : undefined) },
    ),
  );
}
