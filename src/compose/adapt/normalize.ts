import {
  type ConstDirectiveNode,
  DEFAULT_DEPRECATION_REASON,
  type DocumentNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type NameNode,
  type OperationTypeDefinitionNode,
  OperationTypeNode,
  print,
  type StringValueNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
  visit,
} from "graphql";
import { isPrintableAsBlockString } from "graphql/language/blockString.js";
import { append } from "../../diagnostics/append.js";
import { sortedBy } from "../../diagnostics/order.js";
import { builtInScalars, isRequired, type MemberNode, membersOf, typeNode } from "../nodes.js";
import { argumentOf } from "../sdl/links.js";
import { standardNames } from "../sdl/roots.js";

type Part = TypeDefinitionNode | TypeExtensionNode;

const kindOf = ({ kind }: Part) => kind.replace(/Extension$/, "Definition");
const isNamed = (wanted: string) => (node: ConstDirectiveNode) => node.name.value === wanted;

/** Some published schemas repeat a member. One that is repeated with another type stays, for the composer to refuse. */
function distinct<Node extends { readonly name: NameNode }>(nodes: readonly Node[], shape: (node: Node) => string) {
  const first = new Map<string, Node>();
  return nodes.filter((node) => {
    const earlier = first.get(node.name.value);
    if (!earlier) first.set(node.name.value, node);
    return !earlier || shape(earlier) !== shape(node);
  });
}

function signatureOf(node: MemberNode): string {
  const parameters = node.kind === Kind.FIELD_DEFINITION ? (node.arguments ?? []).map(signatureOf) : [];
  return "type" in node ? `${node.name.value}(${parameters}): ${print(node.type)}` : "";
}

/** Other directives of that name are the service's own. */
function isTag(node: ConstDirectiveNode): boolean {
  return node.name.value === "tag" && node.arguments?.length === 1 && typeof argumentOf(node, "name") === "string";
}

function withKeptDirectives(node: MemberNode): MemberNode {
  const applied = isRequired(node) ? undefined : node.directives?.find(isNamed("deprecated"));
  const reason = argumentOf(applied, "reason");
  const hasReason = typeof reason === "string" && reason !== DEFAULT_DEPRECATION_REASON;
  const reasons = hasReason ? applied?.arguments?.filter(({ name }) => name.value === "reason") : [];
  const deprecation = applied ? [{ ...applied, arguments: reasons ?? [] }] : [];
  return { ...node, directives: [...deprecation, ...(node.directives?.filter(isTag) ?? [])] };
}

/** One definition from all the parts of a type, which are of one kind. */
function merged(parts: readonly [Part, ...Part[]]): TypeDefinitionNode {
  const definition = parts.find(isTypeDefinitionNode);
  const first = definition ?? parts[0];
  const all = [first, ...parts.filter((part) => part !== first)];
  const applied = all.flatMap(({ directives = [] }) => directives);
  const tags = applied.filter(isTag);
  const tagsAnd = (name: string) => [...applied.filter(isNamed(name)).slice(0, 1), ...tags];
  const head = { name: first.name, loc: first.loc, description: definition?.description, directives: tags };
  const members = distinct(all.flatMap(membersOf), signatureOf);
  const named = distinct(
    all.flatMap((part) => ("interfaces" in part ? part.interfaces : "types" in part ? part.types : []) ?? []),
    print,
  );
  const outputs = { interfaces: named, fields: members.filter((member) => member.kind === Kind.FIELD_DEFINITION) };

  switch (first.kind) {
    case Kind.SCALAR_TYPE_DEFINITION:
    case Kind.SCALAR_TYPE_EXTENSION:
      return { ...head, kind: Kind.SCALAR_TYPE_DEFINITION, directives: tagsAnd("specifiedBy") };
    case Kind.OBJECT_TYPE_DEFINITION:
    case Kind.OBJECT_TYPE_EXTENSION:
      return { ...head, kind: Kind.OBJECT_TYPE_DEFINITION, ...outputs };
    case Kind.INTERFACE_TYPE_DEFINITION:
    case Kind.INTERFACE_TYPE_EXTENSION:
      return { ...head, kind: Kind.INTERFACE_TYPE_DEFINITION, ...outputs };
    case Kind.UNION_TYPE_DEFINITION:
    case Kind.UNION_TYPE_EXTENSION:
      return { ...head, kind: Kind.UNION_TYPE_DEFINITION, types: named };
    case Kind.ENUM_TYPE_DEFINITION:
    case Kind.ENUM_TYPE_EXTENSION: {
      const values = members.filter((member) => member.kind === Kind.ENUM_VALUE_DEFINITION);
      return { ...head, kind: Kind.ENUM_TYPE_DEFINITION, values };
    }
    case Kind.INPUT_OBJECT_TYPE_DEFINITION:
    case Kind.INPUT_OBJECT_TYPE_EXTENSION: {
      const fields = members.filter((member) => member.kind === Kind.INPUT_VALUE_DEFINITION);
      return { ...head, kind: Kind.INPUT_OBJECT_TYPE_DEFINITION, directives: tagsAnd("oneOf"), fields };
    }
  }
}

function withPlainMembers(type: TypeDefinitionNode): TypeDefinitionNode {
  return visit(type, {
    FieldDefinition: { leave: withKeptDirectives },
    InputValueDefinition: { leave: withKeptDirectives },
    EnumValueDefinition: { leave: withKeptDirectives },
    StringValue: {
      leave: (node, key): StringValueNode => ({
        ...node,
        block: key === "description" && isPrintableAsBlockString(node.value),
      }),
    },
  });
}

function rootsOf({ definitions }: DocumentNode, types: readonly TypeDefinitionNode[]): OperationTypeDefinitionNode[] {
  const declared = definitions.flatMap((node) => ("operationTypes" in node ? (node.operationTypes ?? []) : []));
  const isComplete = definitions.some(({ kind }) => kind === Kind.SCHEMA_DEFINITION);
  return Object.values(OperationTypeNode).flatMap((operation) => {
    const name = standardNames[operation];
    const isImplied = !isComplete && types.some((type) => type.name.value === name && "interfaces" in type);
    const implied = { kind: Kind.OPERATION_TYPE_DEFINITION, operation, type: typeNode(name) } as const;
    return declared.find((each) => each.operation === operation) ?? (isImplied ? implied : []);
  });
}

/**
 * A plain service's schema in one form, whether it came from SDL or from introspection: a `schema` block, then each type
 * once, by name. The service's own directives mean nothing to a gateway and may clash with federation's, so they go.
 * Those that introspection shows stay, and so does `@tag`, without which a contract would show what it is to hide.
 */
export function normalize(document: DocumentNode): DocumentNode {
  const parts = new Map<string, [Part, ...Part[]]>();
  for (const node of document.definitions) {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) continue;
    if (builtInScalars.has(node.name.value) || node.name.value.startsWith("__")) continue;
    const id = `${node.name.value} ${kindOf(node)}`;
    append(parts, id, node);
  }
  const types = sortedBy([...parts], ([id]) => id).map(([, own]) => withPlainMembers(merged(own)));
  const operationTypes = rootsOf(document, types);
  return { kind: Kind.DOCUMENT, definitions: [{ kind: Kind.SCHEMA_DEFINITION, operationTypes }, ...types] };
}
