import type { CodeTable } from "../code-info.js";

/** What is wrong with one subgraph's schema, or with its use of `@link`. */
export const subgraphCodes = {
  INVALID_GRAPHQL: {
    meaning:
      "A subgraph's schema breaks a rule of GraphQL itself, such as using a type or directive that it does not define, or defining a name twice.",
    fix: "Correct the schema at the place shown. A subgraph must define every type that it uses, and import each federation directive in its @link.",
  },
  DIRECTIVE_DEFINITION_INVALID: {
    meaning:
      "The subgraph defines a built-in or federation directive itself, with arguments or locations that the standard one does not have.",
    fix: "Delete the definition, since composition supplies it, or make it match the standard one.",
  },
  TYPE_DEFINITION_INVALID: {
    meaning:
      "The subgraph defines a type that GraphQL or federation reserves, such as FieldSet, in a way that differs from the standard one.",
    fix: "Delete the definition, since composition supplies it. If the type is your own, rename it.",
  },
  UNSUPPORTED_LINKED_FEATURE: {
    meaning: "A @link names a specification, or an option of one, that the reader of the schema does not implement.",
    fix: "Remove the link and the directives that it brings, or link a version that is supported.",
  },
  UNKNOWN_FEDERATION_LINK_VERSION: {
    meaning: "The subgraph links a federation version that the bundled composer does not know.",
    fix: "Correct the version at the end of the @link URL, such as v2.9. For a newer one, upgrade Graphweld.",
  },
  UNKNOWN_LINK_VERSION: {
    meaning: "The schema links the link specification itself in a version that does not exist.",
    fix: "Link https://specs.apollo.dev/link/v1.0, or delete that @link: a subgraph does not need it.",
  },
  INVALID_LINK_DIRECTIVE_USAGE: {
    meaning:
      "A @link is malformed: it imports a name that the specification lacks, links one specification twice, or has a bad alias.",
    fix: "Link each specification once, and import only names that its version has, with @ before those of directives.",
  },
  INVALID_LINK_IDENTIFIER: {
    meaning: "The URL in a @link does not end in a name and a version.",
    fix: "Write the URL in the form https://specs.apollo.dev/federation/v2.9, with a v, a major and a minor version.",
  },
  LINK_IMPORT_NAME_MISMATCH: {
    meaning:
      "A directive that is carried into the supergraph, such as @tag or @inaccessible, goes by different names in different subgraphs.",
    fix: "Import the directive under the same name, or the same `as:` alias, in every subgraph that uses it.",
  },
  INVALID_SUBGRAPH_NAME: {
    meaning: "A subgraph has a name that composition reserves: a lone underscore.",
    fix: "Rename the subgraph in subgraphs.yaml.",
  },
  ROOT_QUERY_USED: {
    meaning:
      "The subgraph's query root has another name, while a different type is called Query. Composition renames every query root to Query, so the two would collide.",
    fix: "Rename the type called Query, or make it the query root.",
  },
  ROOT_MUTATION_USED: {
    meaning:
      "The subgraph's mutation root has another name, while a different type is called Mutation. Composition renames every mutation root to Mutation, so the two would collide.",
    fix: "Rename the type called Mutation, or make it the mutation root.",
  },
  ROOT_SUBSCRIPTION_USED: {
    meaning:
      "The subgraph's subscription root has another name, while a different type is called Subscription. Composition renames every subscription root to Subscription, so the two would collide.",
    fix: "Rename the type called Subscription, or make it the subscription root.",
  },
  UNSUPPORTED_FEATURE: {
    meaning:
      "The schema or operation is valid GraphQL, but combines features in a way that federation does not implement.",
    fix: "Rewrite the part that the message names so that it does without that combination.",
  },
  DIRECTIVE_COMPOSITION_ERROR: {
    meaning:
      "A directive named in @composeDirective cannot be carried into the supergraph: it is not from a linked specification, or subgraphs disagree on its name, origin or major version.",
    fix: 'In every subgraph that composes it, import the directive by @link from the same specification and major version, define it, and name it as "@name" in @composeDirective.',
  },
} satisfies CodeTable;
