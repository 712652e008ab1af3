import type { FetchNode } from "@apollo/query-planner";
import {
  type ASTNode,
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  parse,
  print,
  type SelectionSetNode,
  stripIgnoredCharacters,
  visit,
} from "graphql";
import type { Fetch, Output, Step } from "../plan.js";
import type { PlanningGraph } from "./graph.js";
import { clientVariableOf } from "./keys.js";
import type { Literals } from "./literals.js";
import { type InputFilter, representationsOf } from "./representations.js";
import { splitEntityFetch } from "./split-entity-fetch.js";

/** One of the planner's fetches, as a request of its own. */
export interface CompiledFetch extends Omit<Step, "after"> {
  /** What it selects, under the keys of the merged data, and where. */
  readonly selectionSet: SelectionSetNode;
  readonly path: readonly string[];
}

const escaped = (text: string) => JSON.stringify(text).slice(1, -1);
const contextArgumentEnd = /"(?:[^"\\]|\\.)*"|\$contextualArgument_\w+/g;

function outputsOf(sets: readonly SelectionSetNode[], renames: ReadonlyMap<string, string>): Output[] {
  const fieldsIn = ({ selections }: SelectionSetNode): FieldNode[] =>
    selections.flatMap((node) =>
      node.kind === Kind.FIELD ? [node] : node.kind === Kind.INLINE_FRAGMENT ? fieldsIn(node.selectionSet) : [],
    );
  const byKey = new Map<string, SelectionSetNode[]>();
  for (const { alias, name, selectionSet } of sets.flatMap(fieldsIn)) {
    const sentAs = (alias ?? name).value;
    byKey.set(sentAs, [...(byKey.get(sentAs) ?? []), ...(selectionSet ? [selectionSet] : [])]);
  }
  return [...byKey].map(([sentAs, nested]) => ({
    key: renames.get(sentAs) ?? sentAs,
    sentAs,
    nested: nested.length > 0 ? outputsOf(nested, renames) : undefined,
  }));
}

function cutAfterContextArguments(text: string): string[] {
  const ends = [...text.matchAll(contextArgumentEnd)].flatMap(({ 0: token, index }) =>
    token[0] === "$" ? [index + token.length] : [],
  );
  return [0, ...ends].map((start, position) => text.slice(start, ends[position]));
}

function operationOf({ operation }: FetchNode): OperationDefinitionNode {
  const [definition] = parse(operation, { noLocation: true }).definitions;
  if (definition?.kind !== Kind.OPERATION_DEFINITION) throw new Error("The planner made a fetch without an operation.");
  return definition;
}

export function compileFetch(
  node: FetchNode,
  path: readonly string[],
  graph: PlanningGraph,
  literals: Literals,
): CompiledFetch {
  const operation = operationOf(node);
  const kind = `${node.operationKind}` as const;
  const renames = new Map(
    (node.outputRewrites ?? []).flatMap((rewrite) =>
      rewrite.kind === "KeyRenamer" ? [[rewrite.path.at(-1) ?? "", rewrite.renameKeyTo]] : [],
    ),
  );
  // The planner copies a mutation's directives onto the queries that complete it, where they may not be allowed.
  const directives = (operation.directives ?? []).filter(({ name }) =>
    graph.api.getDirective(name.value)?.locations.some((place) => place === kind.toUpperCase()),
  );

  /** Undoes what was done to the operation and the supergraph for the planner's sake. */
  function textOf(planned: ASTNode): string {
    const restored = visit(planned, {
      StringValue: { leave: (value) => literals.restore(value) },
      Field: {
        leave(field) {
          const call = graph.calls.get(field.name.value);
          return (
            call && {
              ...field,
              alias: field.alias ?? field.name,
              name: call.name,
              arguments: [...(call.arguments ?? []), ...(field.arguments ?? [])],
            }
          );
        },
      },
    });
    return stripIgnoredCharacters(
      print(visit(restored, { StringValue: { leave: (value) => ({ ...value, block: false }) } })),
    );
  }

  function fetchOf(selectionSet: SelectionSetNode, isNeeded: InputFilter, parts: readonly Fetch[] = []): Fetch {
    const used = new Set<string>();
    for (const user of [selectionSet, ...directives])
      visit(user, { Variable: ({ name }) => void used.add(name.value) });
    const definitions = (operation.variableDefinitions ?? []).filter(({ variable }) => used.has(variable.name.value));
    const pathsTo = (variable: string) =>
      (node.contextRewrites ?? []).flatMap(({ renameKeyTo, path }) => (renameKeyTo === variable ? [path] : []));
    const conditions = selectionSet.selections.flatMap((part) =>
      part.kind === Kind.INLINE_FRAGMENT && part.typeCondition ? [part.typeCondition.name.value] : [],
    );
    const described = definitions.map((definition) => ({
      definition,
      name: definition.variable.name.value,
      paths: pathsTo(definition.variable.name.value),
    }));
    return {
      paths: [path],
      representations: node.requires && representationsOf(graph, node, conditions, isNeeded),
      selection: cutAfterContextArguments(textOf(selectionSet)).map(escaped),
      variables: described
        .filter(({ paths }) => paths.length === 0)
        .map(({ name, definition }) => ({
          name,
          clientName: clientVariableOf(name),
          definition: escaped(textOf(definition)),
        })),
      contexts: described
        .filter(({ paths }) => paths.length > 0)
        .map(({ name, definition, paths }) => ({ variable: name, type: print(definition.type), paths })),
      outputs: outputsOf([selectionSet], renames),
      hasAliasedOutputs: renames.size > 0,
      parts,
    };
  }

  function entityFetchesOf(selectionSet: SelectionSetNode): Fetch[] {
    const { parts, isForced } = splitEntityFetch(graph, node.serviceName, selectionSet);
    const separate = parts.length > 1 ? parts.map((part) => fetchOf(part.selectionSet, part.isNeeded)) : [];
    return isForced && separate.length > 0 ? separate : [fetchOf(selectionSet, () => true, separate)];
  }

  const [entities] = operation.selectionSet.selections;
  const selectionSet =
    (node.requires && entities?.kind === Kind.FIELD && entities.selectionSet) || operation.selectionSet;
  return {
    subgraph: node.serviceName,
    kind,
    operationName: node.operationName ?? "",
    directives: escaped(directives.map(textOf).join("")),
    fetches: node.requires ? entityFetchesOf(selectionSet) : [fetchOf(selectionSet, () => true)],
    selectionSet: visit(selectionSet, {
      Field: {
        leave: (field) =>
          field.alias && {
            ...field,
            alias: { ...field.alias, value: renames.get(field.alias.value) ?? field.alias.value },
          },
      },
    }),
    path,
  };
}
