import { type DocumentNode, Kind, parse } from "graphql";
import type { Artifact } from "../../artifact/artifact.js";
import { argumentOf, subgraphFingerprints } from "./join.js";

export interface OutlinedSubgraph {
  readonly name: string;
  /** Empty when the supergraph has none. */
  readonly url: string;
  /** Undefined when the supergraph came as plain SDL. */
  readonly sdl: string | undefined;
  /** A hash of the part of the supergraph that it serves, to compare by when either version lacks `sdl`. */
  fingerprint(): string | undefined;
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

/** Most gateways never ask, so this keeps the text and parses it again on demand. */
function lazyFingerprints(supergraphSdl: string, graphs: readonly string[]) {
  let fingerprints: Map<string, string> | undefined;
  return (graph: string) => () => {
    fingerprints ??= subgraphFingerprints(parse(supergraphSdl, { noLocation: true }), graphs);
    return fingerprints.get(graph);
  };
}

/** Throws when the SDL does not parse. */
export function outlineOf(artifact: Artifact): Outline {
  const document = parse(artifact.supergraphSdl, { noLocation: true });
  const listed = listedSubgraphs(document);
  const ownSdl = new Map(artifact.subgraphs.map(({ name, sdl }) => [name, sdl]));
  const graphs = listed.map(({ graph }) => graph);
  const fingerprintOf = lazyFingerprints(artifact.supergraphSdl, graphs);
  const schemas = document.definitions.filter(
    (definition) => definition.kind === Kind.SCHEMA_DEFINITION || definition.kind === Kind.SCHEMA_EXTENSION,
  );
  return {
    subgraphs: listed.map(({ graph, name, url }) => ({
      name,
      url,
      sdl: ownSdl.get(name),
      fingerprint: fingerprintOf(graph),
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
