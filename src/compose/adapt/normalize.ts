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
import { sortedBy } from "../../diagnostics/order.js";
import { argumentOf } from "../sdl/links.js";
import { standardNames } from "../sdl/roots.js";
import { builtInScalars, isRequired, type MemberNode, typeNode } from "./nodes.js";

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

function withDeprecationOnly(node: MemberNode): MemberNode {
  const applied = isRequired(node) ? undefined : node.directives?.find(isNamed("deprecated"));
  const reason = argumentOf(applied, "reason");
  const hasReason = typeof reason === "string" && reason !== DEFAULT_DEPRECATION_REASON;
  const reasons = hasReason ? applied?.arguments?.filter(({ name }) => name.value === "reason") : [];
  return { ...node, directives: applied ? [{ ...applied, arguments: reasons ?? [] }] : [] };
}

const keptOnTypes: Readonly<Record<string, string>> = {
  [Kind.SCALAR_TYPE_DEFINITION]: "specifiedBy",
  [Kind.INPUT_OBJECT_TYPE_DEFINITION]: "oneOf",
};

/** One definition from all the parts of a type, with only those directives that introspection shows. */
function merged(parts: readonly [Part, ...Part[]]): TypeDefinitionNode {
  const first = parts.find(isTypeDefinitionNode) ?? parts[0];
  const all = [first, ...parts.filter((part) => part !== first)];
  const kind = kindOf(first);
  const members = all.flatMap((part): readonly MemberNode[] =>
    "fields" in part ? (part.fields ?? []) : "values" in part ? (part.values ?? []) : [],
  );
  const named = all.flatMap(
    (part) => ("interfaces" in part ? part.interfaces : "types" in part ? part.types : []) ?? [],
  );
  const applied = all.flatMap(({ directives = [] }) => directives).find(isNamed(keptOnTypes[kind] ?? ""));
  const whole = {
    ...first,
    kind,
    directives: applied ? [applied] : [],
    ...("fields" in first && { fields: distinct(members, signatureOf) }),
    ...("values" in first && { values: distinct(members, signatureOf) }),
    ...("interfaces" in first && { interfaces: distinct(named, print) }),
    ...("types" in first && { types: distinct(named, print) }),
  };
  // The checker cannot follow that an extension's keys, under its definition's kind, make that definition.
  return visit(whole as TypeDefinitionNode, {
    FieldDefinition: { leave: withDeprecationOnly },
    InputValueDefinition: { leave: withDeprecationOnly },
    EnumValueDefinition: { leave: withDeprecationOnly },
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
 */
export function normalize(document: DocumentNode): DocumentNode {
  const parts = new Map<string, [Part, ...Part[]]>();
  for (const node of document.definitions) {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) continue;
    if (builtInScalars.has(node.name.value) || node.name.value.startsWith("__")) continue;
    const id = `${node.name.value} ${kindOf(node)}`;
    parts.set(id, [...(parts.get(id) ?? []), node]);
  }
  const types = sortedBy([...parts], ([id]) => id).map(([, own]) => merged(own));
  const operationTypes = rootsOf(document, types);
  return { kind: Kind.DOCUMENT, definitions: [{ kind: Kind.SCHEMA_DEFINITION, operationTypes }, ...types] };
}
