import { type ConstDirectiveNode, type DocumentNode, Kind, visit } from "graphql";
import { argumentsOf, linkedFeaturesOf } from "../../artifact/linked-features.js";

/** One thing that a client may have: `authenticated`, `scope:NAME` or `policy:NAME`. */
export type Right = string;

export const AUTHENTICATED: Right = "authenticated";
export const SCOPE = "scope:";
export const POLICY = "policy:";

/** What one directive asks for: every right in any one of the lists. */
export type Demand = readonly (readonly Right[])[];

export const accessSpecifications = ["authenticated", "requiresScopes", "policy"] as const;

/** A list that names nothing still shuts out anonymous clients. */
function demandOf(prefix: string, lists: unknown): Demand {
  const demand = [lists ?? []].flat().map((list) => [list].flat().map((name) => `${prefix}${name}`));
  return (demand.length > 0 ? demand : [[]]).map((rights) => (rights.length > 0 ? rights : [AUTHENTICATED]));
}

/** Reads the access directives under whatever names a supergraph links them. Undefined when it links none. */
export function demandReaderOf(supergraph: DocumentNode): ((directive: ConstDirectiveNode) => Demand[]) | undefined {
  const features = linkedFeaturesOf(supergraph);
  const [authenticated, scopes, policy] = accessSpecifications.map((name) => features.directiveName(name));
  if (!authenticated && !scopes && !policy) return undefined;
  return (directive) => {
    const name = directive.name.value;
    if (name === scopes) return [demandOf(SCOPE, argumentsOf(directive).scopes)];
    if (name === policy) return [demandOf(POLICY, argumentsOf(directive).policies)];
    return name === authenticated ? [[[AUTHENTICATED]]] : [];
  };
}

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
