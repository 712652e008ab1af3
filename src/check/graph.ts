import { buildASTSchema, type DocumentNode, type GraphQLSchema, Kind, parse } from "graphql";
import { apiDocumentOf } from "../artifact/api-document.js";
import type { Artifact } from "../artifact/artifact.js";
import { parseProject } from "../compose/adapt/parse-project.js";
import { markedOneOf } from "../compose/composer/one-of.js";
import type { ContractEntry } from "../compose/config/contracts.js";
import type { Project } from "../compose/project.js";
import { parseSubgraphLike } from "../compose/sdl/parse-subgraph.js";
import { SchemaIndex } from "../compose/sdl/schema-index.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** A graph that composes, with the way back from its elements to the SDL that they come from. */
export interface Graph {
  readonly artifact: Artifact;
  /** Without positions. */
  readonly supergraph: DocumentNode;
  /** What clients see. Each element has its `astNode`. */
  readonly api: GraphQLSchema;
  readonly index: SchemaIndex;
  /** Those that its config declares. */
  readonly contracts: readonly ContractEntry[];
  /** The warnings and info of composition. Undefined when the graph came ready composed. */
  readonly hints: readonly Diagnostic[] | undefined;
}

/** Composition drops a `@oneOf` that a subgraph defines itself, and the subgraph enforces it all the same. */
function withEveryOneOf(api: DocumentNode, index: SchemaIndex): DocumentNode {
  const marked = new Set(markedOneOf(index).map(({ coordinate }) => coordinate));
  const oneOf = { kind: Kind.DIRECTIVE, name: { kind: Kind.NAME, value: "oneOf" } } as const;
  const definitions = api.definitions.map((node) =>
    node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION && marked.has(node.name.value)
      ? { ...node, directives: [oneOf] }
      : node,
  );
  return { ...api, definitions };
}

/** The part of a graph that needs no composition. */
export type Written = Pick<Graph, "index" | "contracts">;

/** What `sibling` has in common with the project is reused. */
export function writtenIn(project: Project, sibling?: Written): Written {
  const twins = new Map(sibling?.index.subgraphs.map((subgraph) => [subgraph.name, subgraph]));
  const parsed = parseProject(project, (input) => parseSubgraphLike(input, twins.get(input.name)));
  const index = new SchemaIndex(parsed.flatMap(({ outcome }) => (outcome.ok ? [outcome.value] : [])));
  return { index, contracts: project.contracts ?? [] };
}

export function graphFrom(artifact: Artifact, written: Written, hints?: readonly Diagnostic[], sibling?: Graph): Graph {
  const schemas = sibling?.artifact.digest === artifact.digest ? sibling : schemasOf(artifact, written.index);
  return { ...schemas, ...written, artifact, hints };
}

/** `project` holds the subgraphs that `artifact` was composed from. What `sibling` has in common with it is reused. */
export function graphOf(artifact: Artifact, project: Project, hints?: readonly Diagnostic[], sibling?: Graph): Graph {
  return graphFrom(artifact, writtenIn(project, sibling), hints, sibling);
}

/** A graph as one of its contracts shows it. */
export function cutOf(whole: Graph, artifact: Artifact): Graph {
  return { ...whole, artifact, ...schemasOf(artifact, whole.index) };
}

function schemasOf(artifact: Artifact, index: SchemaIndex): Pick<Graph, "supergraph" | "api"> {
  const supergraph = parse(artifact.supergraphSdl, { noLocation: true });
  const api = buildASTSchema(withEveryOneOf(apiDocumentOf(supergraph), index), { assumeValid: true });
  return { supergraph, api };
}
