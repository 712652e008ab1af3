import {
  type ConstDirectiveNode,
  type DocumentNode,
  type FieldDefinitionNode,
  type FieldNode,
  Kind,
  print,
  visit,
} from "graphql";
import { joinDirectives, parseFieldSet } from "./joins.js";
import { OWN_PREFIX, signatureOf } from "./keys.js";

/** By the name of the field that stands in for it: a field with the arguments that some `@requires` gives it. */
export type RequiredCalls = ReadonlyMap<string, FieldNode>;

/**
 * The planner keeps one of two selections of a field that differ in their arguments. So each call in a `@requires`
 * becomes a field of its own, without arguments, that the same subgraphs resolve. Fetches turn it back into the call.
 */
export function withRequiredCallsAsFields(supergraph: DocumentNode): { document: DocumentNode; calls: RequiredCalls } {
  const { isJoinField } = joinDirectives(supergraph);
  const standIns = new Map<string, string>();
  const calls = new Map<string, FieldNode>();

  function standInFor(call: FieldNode): FieldNode | undefined {
    if (!call.arguments?.length) return undefined;
    const value = standIns.get(signatureOf(call)) ?? `${OWN_PREFIX}r${standIns.size}_${call.name.value}`;
    standIns.set(signatureOf(call), value);
    calls.set(value, call);
    return { ...call, name: { kind: Kind.NAME, value }, arguments: [] };
  }
  function rewrite(directive: ConstDirectiveNode): ConstDirectiveNode {
    if (!isJoinField(directive)) return directive;
    const rewritten = directive.arguments?.map((argument) => {
      const { name, value } = argument;
      if (name.value !== "requires" || value.kind !== Kind.STRING || !value.value.includes("(")) return argument;
      const { selections } = visit(parseFieldSet(value.value), { Field: { leave: standInFor } });
      return { ...argument, value: { ...value, block: false, value: selections.map(print).join(" ") } };
    });
    return { ...directive, arguments: rewritten };
  }
  const mapFields = (document: DocumentNode, map: (field: FieldDefinitionNode) => FieldDefinitionNode[]) => ({
    ...document,
    definitions: document.definitions.map((node) =>
      node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_DEFINITION
        ? { ...node, fields: node.fields?.flatMap(map) }
        : node,
    ),
  });

  const rewritten = mapFields(supergraph, (field) => [{ ...field, directives: field.directives?.map(rewrite) }]);
  // Every type with a field of that name gets the stand-in, which keeps interfaces and their implementations in step.
  const document = mapFields(rewritten, (field) => [
    field,
    ...[...calls]
      .filter(([, call]) => call.name.value === field.name.value)
      .map(([value]) => ({ ...field, name: { ...field.name, value }, arguments: [] })),
  ]);
  return { document, calls };
}
