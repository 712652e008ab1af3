import {
  type ConstDirectiveNode,
  type DocumentNode,
  isTypeDefinitionNode,
  Kind,
  stripIgnoredCharacters,
} from "graphql";
import {
  type AccessSpecification,
  accessSpecifications,
  type Demand,
  demandReaderOf,
} from "../../../artifact/access.js";
import { argumentsOf, type LinkedFeatures, linkedFeaturesOf } from "../../../artifact/linked-features.js";
import { namedTypeOf } from "../../../compose/conflicts/subgraph-facts.js";

/** What the access directives on one element ask for. */
export type Protection = ReadonlyMap<AccessSpecification, Demand>;

export interface KeyFacts {
  readonly subgraph: string;
  readonly fields: string;
  readonly resolvable: boolean;
}

/** How one subgraph resolves a field. */
export interface Resolver {
  readonly requires: string | undefined;
  readonly provides: string | undefined;
  /** The label of the `@override` by which it takes the field over. */
  readonly label: string | undefined;
}

export interface FieldFacts {
  readonly parent: string;
  readonly name: string;
  readonly type: string;
  /** By subgraph. */
  readonly resolvers: ReadonlyMap<string, Resolver>;
}

/** What a supergraph says besides its API, after composition has settled overrides and rewritten Federation 1. */
export interface FederationFacts {
  readonly urls: ReadonlyMap<string, string>;
  /** For every type, by its name. */
  readonly keys: ReadonlyMap<string, readonly KeyFacts[]>;
  readonly fields: ReadonlyMap<string, FieldFacts>;
  /** For every type and field, by its coordinate. */
  readonly protections: ReadonlyMap<string, Protection>;
  readonly hidden: ReadonlySet<string>;
  /** The coordinates of every type, field, argument and enum value. */
  readonly coordinates: ReadonlySet<string>;
}

interface Annotated {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
}

const textOf = (value: unknown) => (typeof value === "string" ? value : undefined);

/** The same text for every layout of a field set. */
export function tidyFieldSet(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  try {
    return stripIgnoredCharacters(value)
      .replace(/"(?:\\.|[^"\\])*"|[{}]/g, (token) => (token.length > 1 ? token : ` ${token} `))
      .replace(/ +/g, " ")
      .trim();
  } catch {
    return value;
  }
}

function protectionReaderOf(supergraph: DocumentNode, features: LinkedFeatures): (node: Annotated) => Protection {
  const read = demandReaderOf(supergraph);
  const specifications = new Map(accessSpecifications.map((each) => [features.directiveName(each), each]));
  return ({ directives = [] }) =>
    new Map(
      directives.flatMap((directive) => {
        const specification = specifications.get(directive.name.value);
        return specification && read ? read(directive).map((demand) => [specification, demand] as const) : [];
      }),
    );
}

function readFacts(supergraph: DocumentNode): FederationFacts {
  const features = linkedFeaturesOf(supergraph);
  const reader = (specification: string, directive?: string) => {
    const name = features.directiveName(specification, directive);
    return ({ directives = [] }: Annotated) =>
      directives.filter((applied) => applied.name.value === name).map(argumentsOf);
  };
  const [joinGraph, joinType, joinField] = [reader("join", "graph"), reader("join", "type"), reader("join", "field")];
  const protectionOf = protectionReaderOf(supergraph, features);
  const inaccessible = reader("inaccessible");

  const types = supergraph.definitions.filter(isTypeDefinitionNode);
  const graphs = types
    .flatMap((type) => (type.kind === Kind.ENUM_TYPE_DEFINITION ? (type.values ?? []) : []))
    .flatMap((value) =>
      joinGraph(value).map(({ name, url }) => ({ id: value.name.value, name: String(name), url: textOf(url) ?? "" })),
    );
  const names = new Map(graphs.map(({ id, name }) => [id, name]));
  const nameOf = (graph: unknown) => names.get(String(graph)) ?? String(graph);

  const keys = new Map<string, KeyFacts[]>();
  const fields = new Map<string, FieldFacts>();
  const protections = new Map<string, Protection>();
  const hidden = new Set<string>();
  const coordinates = new Set<string>();
  const record = (coordinate: string, node: Annotated) => {
    coordinates.add(coordinate);
    if (inaccessible(node).length > 0) hidden.add(coordinate);
    protections.set(coordinate, protectionOf(node));
  };

  for (const node of supergraph.definitions) {
    if (node.kind !== Kind.DIRECTIVE_DEFINITION || features.owns(`@${node.name.value}`)) continue;
    for (const argument of node.arguments ?? []) record(`@${node.name.value}(${argument.name.value}:)`, argument);
  }

  for (const type of types.filter(({ name }) => !features.owns(name.value))) {
    const parent = type.name.value;
    const joins = joinType(type);
    record(parent, type);
    keys.set(
      parent,
      joins.flatMap(({ graph, key, resolvable }) => {
        const fields = tidyFieldSet(key);
        return fields ? [{ subgraph: nameOf(graph), fields, resolvable: resolvable !== false }] : [];
      }),
    );
    for (const member of ("fields" in type ? type.fields : "values" in type ? type.values : []) ?? []) {
      const coordinate = `${parent}.${member.name.value}`;
      record(coordinate, member);
      if (member.kind !== Kind.FIELD_DEFINITION) continue;
      for (const argument of member.arguments ?? []) record(`${coordinate}(${argument.name.value}:)`, argument);
      if (type.kind === Kind.INTERFACE_TYPE_DEFINITION && !joins.some(({ isInterfaceObject }) => isInterfaceObject))
        continue;
      // A field that names no subgraph belongs to all those of its type.
      const named = joinField(member);
      const resolvers = (named.length > 0 ? named : joins)
        .filter(
          ({ graph, external, usedOverridden, overrideLabel }) =>
            graph && !external && (!usedOverridden || overrideLabel),
        )
        .map(({ graph, requires, provides, override, overrideLabel }): [string, Resolver] => [
          nameOf(graph),
          {
            requires: tidyFieldSet(requires),
            provides: tidyFieldSet(provides),
            label: override ? textOf(overrideLabel) : undefined,
          },
        ]);
      fields.set(coordinate, {
        parent,
        name: member.name.value,
        type: namedTypeOf(member.type),
        resolvers: new Map(resolvers),
      });
    }
  }
  return { urls: new Map(graphs.map(({ name, url }) => [name, url])), keys, fields, protections, hidden, coordinates };
}

const factsBySupergraph = new WeakMap<DocumentNode, FederationFacts>();

/** Read once for each supergraph, because the comparison and the lint rules both ask. */
export function federationFactsOf(supergraph: DocumentNode): FederationFacts {
  const facts = factsBySupergraph.get(supergraph) ?? readFacts(supergraph);
  factsBySupergraph.set(supergraph, facts);
  return facts;
}
