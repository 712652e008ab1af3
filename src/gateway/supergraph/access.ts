import { type ConstDirectiveNode, type DocumentNode, Kind, visit } from "graphql";
import { demandReaderOf, type Right } from "../../artifact/access.js";

export interface AccessOutline {
  /** Every right that some directive names. */
  readonly rights: readonly Right[];
  /** Directives that stand where they have no meaning, such as on an argument. */
  readonly misplaced: readonly string[];
}

const guardable = /^(FieldDefinition|(Object|Interface|Union|Scalar|Enum)Type(Definition|Extension))$/;

export function accessOutlineOf(supergraph: DocumentNode): AccessOutline {
  const read = demandReaderOf(supergraph);
  const rights = new Set<Right>();
  const misplaced: string[] = [];
  if (!read) return { rights: [], misplaced };
  visit(supergraph, {
    enter(node) {
      if (!("directives" in node) || !isTypeSystemNode(node)) return;
      for (const directive of node.directives ?? []) {
        const named = read(directive).flat(2);
        for (const right of named) rights.add(right);
        if (named.length > 0 && !guardable.test(node.kind))
          misplaced.push(`@${directive.name.value} on ${"name" in node ? node.name.value : "the schema"}`);
      }
    },
  });
  return { rights: [...rights], misplaced };
}

function isTypeSystemNode<Node extends { readonly kind: Kind }>(
  node: Node,
): node is Extract<Node, { readonly directives?: readonly ConstDirectiveNode[] }> {
  return /Definition$|Extension$/.test(node.kind) && node.kind !== Kind.OPERATION_DEFINITION;
}
