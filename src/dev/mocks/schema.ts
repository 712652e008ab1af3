import {
  buildASTSchema,
  type DocumentNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  parse,
  type SelectionSetNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
  valueFromASTUntyped,
} from "graphql";
import { linkedFeaturesOf } from "../../artifact/linked-features.js";
import { withoutFederationDefinitions } from "../../compose/sdl/federation-definitions.js";
import { argumentOf, readLinks } from "../../compose/sdl/links.js";
import { rootRenames } from "../../compose/sdl/roots.js";
import { append } from "../../diagnostics/append.js";
import { parseExact } from "../../gateway/exact-json.js";

/** The fields of a `@key`, each with the fields selected inside it. */
export type KeyShape = ReadonlyMap<string, KeyShape>;

export interface MockSchema {
  readonly schema: GraphQLSchema;
  /** By type name. A type without keys is absent. */
  readonly keys: ReadonlyMap<string, readonly KeyShape[]>;
  /** The coordinates of `@inaccessible` types and enum values. */
  readonly hidden: ReadonlySet<string>;
}

type TypeNode = TypeDefinitionNode | TypeExtensionNode;

const keywords: Record<string, string> = {
  Scalar: "scalar",
  Object: "type",
  Interface: "interface",
  Union: "union",
  Enum: "enum",
  InputObject: "input",
};

const parsed = (text: string) => parse(text, { noLocation: true });

const typesIn = ({ definitions }: DocumentNode): TypeNode[] =>
  definitions.filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node));

function asExtension(node: TypeNode): TypeExtensionNode {
  switch (node.kind) {
    case Kind.SCALAR_TYPE_DEFINITION:
      return { ...node, kind: Kind.SCALAR_TYPE_EXTENSION };
    case Kind.OBJECT_TYPE_DEFINITION:
      return { ...node, kind: Kind.OBJECT_TYPE_EXTENSION };
    case Kind.INTERFACE_TYPE_DEFINITION:
      return { ...node, kind: Kind.INTERFACE_TYPE_EXTENSION };
    case Kind.UNION_TYPE_DEFINITION:
      return { ...node, kind: Kind.UNION_TYPE_EXTENSION };
    case Kind.ENUM_TYPE_DEFINITION:
      return { ...node, kind: Kind.ENUM_TYPE_EXTENSION };
    case Kind.INPUT_OBJECT_TYPE_DEFINITION:
      return { ...node, kind: Kind.INPUT_OBJECT_TYPE_EXTENSION };
    default:
      return node;
  }
}

/** An empty definition of each type, since a subgraph may extend one that it never defines, and the roots. */
function skeletonOf(document: DocumentNode, types: readonly TypeNode[]): string {
  const declared = new Map(types.map(({ name, kind }) => [name.value, keywords[kind.replace(/Type\w+$/, "")]]));
  const renames = rootRenames(document);
  const rootOf = (standard: string) => [...renames].find(([, name]) => name === standard)?.[0] ?? standard;
  const query = rootOf("Query");
  declared.set(query, "type").set("_Any", "scalar").set("_Entity", "union").set("_Service", "type");
  const objects = [...declared].filter(([, keyword]) => keyword === "type").map(([name]) => name);
  const roots = ["Query", "Mutation", "Subscription"].filter((root) => objects.includes(rootOf(root)));
  return `
    ${[...declared].map(([name, keyword]) => `${keyword} ${name}`).join("\n")}
    schema { ${roots.map((root) => `${root.toLowerCase()}: ${rootOf(root)}`).join(" ")} }
    extend union _Entity = ${objects.join(" | ")}
    extend type _Service { sdl: String }
    extend type ${query} { _entities(representations: [_Any!]!): [_Entity]! _service: _Service! }`;
}

function shapeOf(selectionSet: SelectionSetNode | undefined): KeyShape {
  return new Map(
    (selectionSet?.selections ?? []).flatMap((selection): [string, KeyShape][] => {
      if (selection.kind === Kind.FIELD) return [[selection.name.value, shapeOf(selection.selectionSet)]];
      return selection.kind === Kind.INLINE_FRAGMENT ? [...shapeOf(selection.selectionSet)] : [];
    }),
  );
}

function keysIn(document: DocumentNode): Map<string, KeyShape[]> {
  const directive = readLinks(document).nameOf("key");
  const keys = new Map<string, KeyShape[]>();
  for (const { name, directives = [] } of typesIn(document)) {
    for (const key of directives.filter((applied) => applied.name.value === directive)) {
      const fields = [argumentOf(key, "fields")].flat().join(" ").trim();
      const [operation] = parsed(fields.startsWith("{") ? fields : `{${fields}\n}`).definitions;
      if (operation?.kind !== Kind.OPERATION_DEFINITION) continue;
      append(keys, name.value, shapeOf(operation.selectionSet));
    }
  }
  return keys;
}

/** The coordinates of the types and enum values that are `@inaccessible`, which may go by another name. */
function hiddenIn(document: DocumentNode, linkedName: string | undefined): string[] {
  const names = ["inaccessible", linkedName];
  const isMarked = ({ directives = [] }: Pick<TypeNode, "directives">) =>
    directives.some(({ name }) => names.includes(name.value));
  return typesIn(document).flatMap((node) => [
    ...(isMarked(node) ? [node.name.value] : []),
    ...("values" in node ? (node.values ?? []) : [])
      .filter(isMarked)
      .map(({ name }) => `${node.name.value}.${name.value}`),
  ]);
}

/** What any subgraph hides, and what a contract does. */
export function hiddenInSupergraph(sdl: string): string[] {
  if (!sdl.includes("inaccessible")) return [];
  const document = parsed(sdl);
  return hiddenIn(document, linkedFeaturesOf(document).directiveName("inaccessible"));
}

/** An executable schema for a subgraph. It is not validated, because the composer has accepted it. */
export function buildMockSchema(sdl: string): MockSchema {
  const document = withoutFederationDefinitions(parsed(sdl));
  const types = typesIn(document);
  const definitions = [...parsed(skeletonOf(document, types)).definitions, ...types.map(asExtension)];
  const schema = buildASTSchema({ kind: Kind.DOCUMENT, definitions }, { assumeValid: true });
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isScalarType(type) || isSpecifiedScalarType(type)) continue;
    type.parseLiteral = (node, variables) =>
      node.kind === Kind.INT ? parseExact(node.value) : valueFromASTUntyped(node, variables);
  }
  const hidden = new Set(hiddenIn(document, readLinks(document).nameOf("inaccessible")));
  return { schema, keys: keysIn(document), hidden };
}

/** The object types that a mock may return for a type, in the order of their names. */
export function typesOf({ schema, hidden }: MockSchema, type: GraphQLCompositeType): GraphQLObjectType[] {
  if (isObjectType(type)) return [type];
  return schema
    .getPossibleTypes(type)
    .filter(({ name }) => hidden.has(type.name) || !hidden.has(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
