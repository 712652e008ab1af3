import {
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
  TokenKind,
} from "graphql";
import type { Fragments } from "../fragments.js";

/** Of a selection set with its fragments written out. A count may be Infinity. */
export interface Size {
  /** Fields inside fields. Introspection counts as a leaf. */
  readonly depth: number;
  /** Fields and fragments inside one another. */
  readonly nesting: number;
  readonly fields: number;
  readonly aliases: number;
  /** Those on and under `__schema`. */
  readonly schemaAliases: number;
  readonly introspects: boolean;
}

const NOTHING: Size = { depth: 0, nesting: 0, fields: 0, aliases: 0, schemaAliases: 0, introspects: false };
const TOKENS_PER_FIELD = 10;
const CHARACTERS_PER_FIELD = 1000;

/** Arguments and directives are written out with their selection, so long ones count as further fields. */
function bulkOf(node: SelectionNode | FragmentDefinitionNode): number {
  if (!node.loc) return 0;
  const end = ("selectionSet" in node && node.selectionSet?.loc?.start) || node.loc.end;
  let tokens = 0;
  for (let token = node.loc.startToken; token.next && token.start < end; token = token.next) {
    if (token.kind !== TokenKind.COMMENT) tokens += 1;
  }
  return Math.floor(tokens / TOKENS_PER_FIELD + (end - node.loc.start) / CHARACTERS_PER_FIELD);
}

function withField({ name, alias }: FieldNode, inner: Size): Size {
  const isIntrospection = name.value === "__schema" || name.value === "__type";
  const aliases = inner.aliases + (alias ? 1 : 0);
  return {
    depth: isIntrospection ? 1 : inner.depth + 1,
    nesting: inner.nesting,
    fields: inner.fields + 1,
    aliases,
    schemaAliases: name.value === "__schema" ? aliases : inner.schemaAliases,
    introspects: isIntrospection || inner.introspects,
  };
}

/**
 * Measures selection sets of a document that is not yet validated. Each is visited once, however often it is spread.
 * Throws a `GraphQLError` at a fragment that spreads itself.
 */
export function measurerOf(fragments: Fragments): (set: SelectionSetNode) => Size {
  const sizes = new Map<SelectionSetNode, Size>();
  const begun = new Set<SelectionSetNode>();
  const heads = new Map([...fragments.values()].map((fragment) => [fragment.selectionSet, bulkOf(fragment)]));

  function ofSelection(node: SelectionNode): Size {
    if (node.kind === Kind.FIELD) return withField(node, node.selectionSet ? ofSet(node.selectionSet) : NOTHING);
    if (node.kind === Kind.INLINE_FRAGMENT) return ofSet(node.selectionSet);
    const fragment = fragments.get(node.name.value);
    if (!fragment) return { ...NOTHING, fields: 1 };
    const set = fragment.selectionSet;
    if (!begun.has(set) || sizes.has(set)) return ofSet(set);
    throw new GraphQLError(`Cannot spread fragment "${node.name.value}" within itself.`, { nodes: node });
  }

  function ofSet(set: SelectionSetNode): Size {
    const known = sizes.get(set);
    if (known) return known;
    begun.add(set);
    const total = { ...NOTHING, fields: heads.get(set) ?? 0 };
    for (const node of set.selections) {
      const size = ofSelection(node);
      total.depth = Math.max(total.depth, size.depth);
      total.nesting = Math.max(total.nesting, size.nesting + 1);
      total.fields += size.fields + bulkOf(node);
      total.aliases += size.aliases;
      total.schemaAliases += size.schemaAliases;
      total.introspects ||= size.introspects;
    }
    sizes.set(set, total);
    return total;
  }

  return ofSet;
}
