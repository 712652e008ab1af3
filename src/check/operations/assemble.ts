import {
  type ASTNode,
  type DocumentNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  GraphQLError,
  type GraphQLSchema,
  isExecutableDefinitionNode,
  Kind,
  parse,
  Source,
  visit,
} from "graphql";
import { append } from "../../diagnostics/append.js";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { messageOf } from "../../diagnostics/problem.js";
import type { OperationRef } from "../changes/change.js";
import { gap, type Snippet } from "./snippet.js";

/** An operation with its fragments. A fragment that no operation spreads counts as one, since its user may be elsewhere. */
export interface ClientOperation extends OperationRef {
  /** `query`, `mutation`, `subscription` or `fragment`. */
  readonly kind: string;
  /** The REST route that runs it, if one does. */
  readonly route?: {
    readonly name: string;
    /** Why a gateway would refuse a version with this API, by the gateway's own rule. */
    refusalsOn(schema: GraphQLSchema): readonly Diagnostic[];
  };
  readonly document: DocumentNode;
  locate(node: ASTNode): Location | undefined;
}

interface Definition<Node = ExecutableDefinitionNode> {
  readonly node: Node;
  readonly snippet: Snippet;
  readonly location: Location;
  readonly spreads: ReadonlyMap<string, ASTNode>;
}

type Fragment = Definition<FragmentDefinitionNode>;

function locateIn(snippet: Snippet, node: ASTNode): Location {
  const { start = 0, end = 1 } = ("name" in node && node.name?.loc) || node.loc || {};
  return snippet.locate(start, end - start);
}

function definitionsIn(snippet: Snippet, source: Source): Definition[] {
  if (!/^[^\S\n]*[^\s#]/m.test(snippet.text)) return [];
  // Schema files and server code often match the same glob.
  return parse(source)
    .definitions.filter(isExecutableDefinitionNode)
    .map((node) => {
      const spreads = new Map<string, ASTNode>();
      visit(node, { FragmentSpread: (spread) => void spreads.set(spread.name.value, spread) });
      return { node, snippet, location: locateIn(snippet, node), spreads };
    });
}

/** Two apps in one repository may each have a fragment of one name, so the nearest is taken. */
function nearest(candidates: readonly Fragment[], user: Definition): Fragment | undefined {
  const steps = user.location.file.split("/");
  const closeness = ({ snippet, location }: Fragment) => {
    if (snippet === user.snippet) return Number.POSITIVE_INFINITY;
    const parting = location.file.split("/").findIndex((step, index) => step !== steps[index]);
    return parting === -1 ? steps.length : parting;
  };
  return candidates.toSorted((a, b) => closeness(b) - closeness(a))[0];
}

function parseAll(snippets: readonly Snippet[], gaps: Diagnostic[]): Map<Source | undefined, Definition[]> {
  const parsed = new Map<Source | undefined, Definition[]>();
  for (const snippet of snippets) {
    const source = new Source(snippet.text);
    try {
      parsed.set(source, definitionsIn(snippet, source));
    } catch (error) {
      const location = snippet.locate((error instanceof GraphQLError && error.positions?.[0]) || 0);
      gaps.push(
        gap(
          `An operation in ${location.file} does not parse. ${messageOf(error)}`,
          location,
          "Correct it, or narrow the glob.",
        ),
      );
    }
  }
  return parsed;
}

/** Parses snippets, and joins each operation with the fragments that it spreads, from whichever file. */
export function assemble(snippets: readonly Snippet[]): { operations: ClientOperation[]; gaps: Diagnostic[] } {
  const gaps: Diagnostic[] = [];
  const parsed = parseAll(snippets, gaps);
  const definitions = [...parsed.values()].flat();
  const isFragment = (definition: Definition): definition is Fragment =>
    definition.node.kind === Kind.FRAGMENT_DEFINITION;
  const lent = new Map<string, Fragment[]>();
  for (const fragment of definitions.filter(isFragment).filter(({ snippet }) => !snippet.isWhole)) {
    append(lent, fragment.node.name.value, fragment);
  }
  const candidatesFor = ({ snippet, node }: Definition, name: string) =>
    snippet.isWhole
      ? (parsed.get(node.loc?.source) ?? []).filter(isFragment).filter(({ node }) => node.name.value === name)
      : (lent.get(name) ?? []);

  const spread = new Set<Definition>();
  const missing = new Set<ASTNode>();
  function complete(root: Definition): ClientOperation {
    const parts = new Map<string | undefined, Definition>([
      [isFragment(root) ? root.node.name.value : undefined, root],
    ]);
    for (const part of parts.values()) {
      spread.add(part);
      for (const [name, at] of part.spreads) {
        const fragment = parts.get(name) ?? nearest(candidatesFor(part, name), part);
        if (fragment) parts.set(name, fragment);
        else if (!missing.has(at)) {
          missing.add(at);
          gaps.push(
            gap(`No file defines the fragment ${name}.`, locateIn(part.snippet, at), "Add its file to --operations."),
          );
        }
      }
    }
    return {
      kind: root.node.kind === Kind.OPERATION_DEFINITION ? root.node.operation : "fragment",
      name: root.node.name?.value,
      location: root.location,
      document: { kind: Kind.DOCUMENT, definitions: [...parts.values()].map(({ node }) => node) },
      locate: (node) => {
        const snippet = parsed.get(node.loc?.source)?.[0]?.snippet;
        return snippet && locateIn(snippet, node);
      },
    };
  }

  const operations = definitions.filter((definition) => !isFragment(definition)).map(complete);
  for (const fragment of definitions) if (!spread.has(fragment)) operations.push(complete(fragment));
  return { operations, gaps };
}
