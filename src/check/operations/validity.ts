import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  KnownFragmentNamesRule,
  NoUndefinedVariablesRule,
  NoUnusedFragmentsRule,
  NoUnusedVariablesRule,
  specifiedRules,
  type ValidationRule,
  validate,
  visit,
} from "graphql";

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

/** The document without what client libraries handle themselves: `@client` fields, and directives that no schema has. */
export function asSent(document: DocumentNode, schemas: readonly GraphQLSchema[]): DocumentNode {
  const isLocal = (name: string) => schemas.every((schema) => !schema.getDirective(name));
  const dropIfLocal = ({ directives = [] }: { directives?: readonly { name: { value: string } }[] | undefined }) =>
    directives.some(({ name }) => name.value === "client") && isLocal("client") ? null : undefined;
  return visit(document, {
    // Relay answers `__id` from its store.
    Field: (node) => (node.name.value === "__id" ? null : dropIfLocal(node)),
    InlineFragment: dropIfLocal,
    FragmentSpread: dropIfLocal,
    Directive: ({ name }) => (isLocal(name.value) ? null : undefined),
  });
}

export function violationsOf(document: DocumentNode, schema: GraphQLSchema): readonly GraphQLError[] {
  return validate(schema, document, rules);
}
