import {
  type ASTNode,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  Kind,
  KnownFragmentNamesRule,
  NoUndefinedVariablesRule,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
  type SelectionSetNode,
  specifiedRules,
  type ValidationRule,
  validate,
  visit,
} from "graphql";
import { nameNode } from "../../compose/nodes.js";

/** No schema changes what these find, and Relay's fragment arguments break them until its compiler has run. */
const ignoredRules: readonly ValidationRule[] = [
  KnownFragmentNamesRule,
  NoUndefinedVariablesRule,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
];

/** graphql 16 finds a missing root type only when it executes. */
const rootExists: ValidationRule = (context) => ({
  OperationDefinition(node) {
    if (context.getSchema().getRootType(node.operation)) return;
    context.reportError(new GraphQLError(`The schema has no ${node.operation}s.`, { nodes: node }));
  },
});

const rules = [...specifiedRules.filter((rule) => !ignoredRules.includes(rule)), rootExists];

/** The fragments and, with their `$`, the variables that a node uses. */
function namesUsedIn(node: ASTNode): string[] {
  const names: string[] = [];
  visit(node, {
    VariableDefinition: () => false,
    Variable: ({ name }) => void names.push(`$${name.value}`),
    FragmentSpread: ({ name }) => void names.push(name.value),
  });
  return names;
}

/** What the first definition uses, itself or through its fragments. */
function namesReachedIn({ definitions: [root, ...others] }: DocumentNode): Set<string> {
  const fragments = new Map(others.map((node) => [node.kind === Kind.FRAGMENT_DEFINITION && node.name.value, node]));
  const reached = new Set(root && namesUsedIn(root));
  for (const name of reached) {
    const fragment = fragments.get(name);
    for (const next of fragment ? namesUsedIn(fragment) : []) reached.add(next);
  }
  return reached;
}

/** Takes out the fragments and variables that only the dropped parts of `written` used. They may be of local types. */
function withoutOrphans(sent: DocumentNode, written: DocumentNode): DocumentNode {
  const [before, after] = [namesReachedIn(written), namesReachedIn(sent)];
  const dropIfOrphan = (name: string) => (before.has(name) && !after.has(name) ? null : undefined);
  return visit(sent, {
    FragmentDefinition: ({ name }, position) => (position === 0 ? undefined : dropIfOrphan(name.value)),
    VariableDefinition: ({ variable }) => dropIfOrphan(`$${variable.name.value}`),
  });
}

/** A client that answers every field of an object itself still asks for the object. */
function neverEmpty(node: SelectionSetNode): SelectionSetNode | undefined {
  if (node.selections.length > 0) return undefined;
  return { ...node, selections: [{ kind: Kind.FIELD, name: nameNode("__typename") }] };
}

/** The document without what client libraries handle themselves: `@client` fields, and directives that no schema has. */
export function asSent(document: DocumentNode, schemas: readonly GraphQLSchema[]): DocumentNode {
  const isLocal = (name: string) => schemas.every((schema) => !schema.getDirective(name));
  let hasClientParts = false;
  const dropIfLocal = ({ directives = [] }: { directives?: readonly { name: { value: string } }[] | undefined }) => {
    if (!directives.some(({ name }) => name.value === "client") || !isLocal("client")) return undefined;
    hasClientParts = true;
    return null;
  };
  const sent = visit(document, {
    // Relay answers `__id` from its store.
    Field: (node) => (node.name.value === "__id" ? null : dropIfLocal(node)),
    InlineFragment: dropIfLocal,
    FragmentSpread: dropIfLocal,
    Directive: ({ name }) => (isLocal(name.value) ? null : undefined),
    SelectionSet: {
      leave: (node, _key, parent) =>
        parent && "kind" in parent && parent.kind === Kind.FIELD ? neverEmpty(node) : undefined,
    },
  });
  return hasClientParts ? withoutOrphans(sent, document) : sent;
}

export function violationsOf(document: DocumentNode, schema: GraphQLSchema): readonly GraphQLError[] {
  return validate(schema, document, rules);
}
