import { type DocumentNode, Kind, parse } from "graphql";
import type { Artifact } from "../../artifact/artifact.js";
import { argumentOf, subgraphFingerprints } from "./join.js";

export interface OutlinedSubgraph {
  readonly name: string;
  /** Empty when the supergraph has none. */
  readonly url: string;
  /** Differs between two versions when the subgraph's schema does. */
  readonly fingerprint: string;
}

/** A specification that the supergraph links to. */
export interface LinkedFeature {
  readonly url: string;
  readonly purpose: string | undefined;
}

/** What the gateway must know of a supergraph before an engine builds it. */
export interface Outline {
  readonly subgraphs: readonly OutlinedSubgraph[];
  readonly features: readonly LinkedFeature[];
  readonly hasOverrideLabels: boolean;
  readonly hasSubscriptions: boolean;
}

function listedSubgraphs({ definitions }: DocumentNode) {
  return definitions
    .flatMap((definition) => (definition.kind === Kind.ENUM_TYPE_DEFINITION ? (definition.values ?? []) : []))
    .flatMap((value) => {
      const directive = value.directives?.find(({ name }) => name.value.endsWith("__graph"));
      const name = directive && argumentOf(directive, "name");
      return directive && name !== undefined
        ? [{ graph: value.name.value, name, url: argumentOf(directive, "url") ?? "" }]
        : [];
    });
}

function hasOverrideLabels({ definitions }: DocumentNode): boolean {
  return definitions.some(
    (definition) =>
      "fields" in definition &&
      definition.fields?.some((field) => field.directives?.some((directive) => argumentOf(directive, "overrideLabel"))),
  );
}

/** Throws when the SDL does not parse. */
export function outlineOf(artifact: Artifact): Outline {
  const document = parse(artifact.supergraphSdl, { noLocation: true });
  const listed = listedSubgraphs(document);
  const ownSdl = new Map(artifact.subgraphs.map(({ name, sdl }) => [name, sdl]));
  const graphs = listed.filter(({ name }) => !ownSdl.has(name)).map(({ graph }) => graph);
  const derived = subgraphFingerprints(document, graphs);
  const schemas = document.definitions.filter(
    (definition) => definition.kind === Kind.SCHEMA_DEFINITION || definition.kind === Kind.SCHEMA_EXTENSION,
  );
  return {
    subgraphs: listed.map(({ graph, name, url }) => ({
      name,
      url,
      fingerprint: ownSdl.get(name) ?? derived.get(graph) ?? "",
    })),
    features: schemas
      .flatMap(({ directives }) => directives ?? [])
      .flatMap((directive) => {
        const url = argumentOf(directive, "url") ?? argumentOf(directive, "feature");
        return url === undefined ? [] : [{ url, purpose: argumentOf(directive, "for") }];
      }),
    hasOverrideLabels: hasOverrideLabels(document),
    hasSubscriptions: schemas.some((schema) =>
      schema.operationTypes?.some((root) => root.operation === "subscription"),
    ),
  };
}
