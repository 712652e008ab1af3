import type { Schema, Subgraph } from "@apollo/federation-internals";
import { type DocumentNode, isTypeDefinitionNode, isTypeExtensionNode, Kind, parse, print, visit } from "graphql";
import { accessSpecifications } from "../artifact/access.js";

const NAMED_BY_SUBGRAPHS = [...accessSpecifications, "cost", "listSize", "context", "fromContext"];

/** The supergraph takes these directives' names from the subgraphs, which must all agree. So they get the usual ones. */
function withImports(document: DocumentNode, text: string): DocumentNode {
  const own = document.definitions.flatMap((node) => (node.kind === Kind.DIRECTIVE_DEFINITION ? node.name.value : []));
  const used = NAMED_BY_SUBGRAPHS.filter((name) => text.includes(`@federation__${name}`) && !own.includes(name));
  const imports = used.map((name) => ({ kind: Kind.STRING, value: `@${name}` }));
  return visit(document, {
    Directive: {
      leave(node) {
        const plain = used.find((name) => node.name.value === `federation__${name}`);
        if (plain) return { ...node, name: { ...node.name, value: plain } };
        if (node.name.value !== "link" || !print(node).includes("specs.apollo.dev/federation/")) return undefined;
        return visit(node, { ListValue: { leave: (list) => ({ ...list, values: [...list.values, ...imports] }) } });
      },
    },
  });
}

/** Apollo names `Query` as a root even where it leaves the type out, for having only federation's fields. */
function withoutAbsentRoots(document: DocumentNode): DocumentNode {
  const types = document.definitions.flatMap((node) =>
    isTypeDefinitionNode(node) || isTypeExtensionNode(node) ? node.name.value : [],
  );
  return visit(document, {
    OperationTypeDefinition: ({ type }) => (types.includes(type.name.value) ? undefined : null),
    SchemaDefinition: {
      leave: ({ operationTypes, directives }) =>
        operationTypes.length > 0 ? undefined : { kind: Kind.SCHEMA_EXTENSION, directives },
    },
  });
}

/** Apollo's schemas take `@oneOf` only with a definition, and with one the composer would drop it. */
function withOneOf(document: DocumentNode, supergraph: Schema): DocumentNode {
  const oneOf = { kind: Kind.DIRECTIVE, name: { kind: Kind.NAME, value: "oneOf" } };
  return visit(document, {
    InputObjectTypeDefinition: {
      leave: (node) =>
        supergraph.type(node.name.value)?.hasAppliedDirective("oneOf")
          ? { ...node, directives: [...(node.directives ?? []), oneOf] }
          : undefined,
    },
  });
}

/** An extracted subgraph as SDL that composes again. */
export function printSubgraph(subgraph: Subgraph, supergraph: Schema): string {
  const text = subgraph.toString();
  return `${print(withOneOf(withoutAbsentRoots(withImports(parse(text), text)), supergraph))}\n`;
}
