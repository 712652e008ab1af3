import { isTypeDefinitionNode, Kind, visit } from "graphql";
import { allOf, type Diagnostic, fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { SubgraphInput } from "../project.js";
import { type ParsedSubgraph, parseSubgraph, within } from "../sdl/parse-subgraph.js";
import { SchemaIndex } from "../sdl/schema-index.js";
import { asSdl } from "./introspection-file.js";
import { normalize } from "./normalize.js";

/** What the composer would not see, because adapting goes by names. */
function faultsIn(service: ParsedSubgraph): Diagnostic[] {
  const { name: subgraph, document, declaredAt } = service;
  const fault = (message: string, type?: string) => {
    const index = new SchemaIndex([service]);
    const places = index.all(type ?? "").flatMap(({ node }) => index.locate(node) ?? []);
    const locations = places.length > 0 || !declaredAt ? places : [declaredAt];
    return problem("INVALID_GRAPHQL", message, { locations, help: "Export the service's whole schema again." });
  };
  const types = document.definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value);
  const roots = document.definitions.flatMap((node) =>
    node.kind === Kind.SCHEMA_DEFINITION ? node.operationTypes : [],
  );
  const rootNames = roots.map(({ type }) => type.name.value);
  const repeated = (names: readonly string[]) => names.toSorted().filter((name, at, all) => all[at - 1] === name);
  return [
    ...repeated(types).map((type) => fault(`${subgraph} defines ${type} as two kinds of type.`, type)),
    ...repeated(rootNames).map((type) => fault(`${subgraph} uses ${type} as the root of two kinds of operation.`)),
    ...rootNames
      .filter((type) => !types.includes(type))
      .map((type) => fault(`${subgraph} lacks its root type ${type}.`)),
    ...(roots.some(({ operation }) => operation === "query") ? [] : [fault(`${subgraph} has no query type.`)]),
  ];
}

function parseSources(input: SubgraphInput): Outcome<ParsedSubgraph> {
  const sources = allOf(input.sources.map(asSdl));
  if (!sources.ok) return fail(sources.diagnostics.map((diagnostic) => within(input.name, diagnostic)));
  const parsed = parseSubgraph({ ...input, sources: sources.value });
  if (!parsed.ok) return parsed;
  const service = { ...parsed.value, document: normalize(parsed.value.document) };
  const faults = faultsIn(service);
  return faults.length > 0 ? fail(faults) : succeed(service);
}

const parsedInputs = new WeakMap<SubgraphInput, Outcome<ParsedSubgraph>>();

/** A plain service's own schema, from SDL or introspection JSON, with nothing adapted yet. */
export function parseTaggedService(input: SubgraphInput): Outcome<ParsedSubgraph> {
  const parsed = parsedInputs.get(input) ?? parseSources(input);
  parsedInputs.set(input, parsed);
  return parsed;
}

/** The same as introspection would show it, which is without tags. */
export function parseService(input: SubgraphInput): Outcome<ParsedSubgraph> {
  const parsed = parseTaggedService(input);
  if (!parsed.ok) return parsed;
  const document = visit(parsed.value.document, { Directive: ({ name }) => (name.value === "tag" ? null : undefined) });
  return succeed({ ...parsed.value, document });
}
