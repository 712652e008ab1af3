import { type DocumentNode, Kind, parse } from "graphql";
import type { Artifact } from "../../artifact/artifact.js";
import { type AccessOutline, accessOutlineOf } from "./access.js";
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

/** What the gateway must know of a supergraph besides its schema, as plain data. */
export interface Outline {
  /** `graph` is its value in the enum of subgraphs. */
  readonly subgraphs: readonly { readonly graph: string; readonly name: string; readonly url: string }[];
  readonly features: readonly LinkedFeature[];
  readonly access: AccessOutline;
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

export function subgraphsOf(artifact: Artifact, { subgraphs }: Outline): OutlinedSubgraph[] {
  const ownSdl = new Map(artifact.subgraphs.map(({ name, sdl }) => [name, sdl]));
  const fingerprintOf = lazyFingerprints(
    artifact.supergraphSdl,
    subgraphs.map(({ graph }) => graph),
  );
  return subgraphs.map(({ graph, name, url }) => ({
    name,
    url,
    sdl: ownSdl.get(name),
    fingerprint: fingerprintOf(graph),
  }));
}

export function outlineOf(document: DocumentNode): Outline {
  const schemas = document.definitions.filter(
    (definition) => definition.kind === Kind.SCHEMA_DEFINITION || definition.kind === Kind.SCHEMA_EXTENSION,
  );
  return {
    subgraphs: listedSubgraphs(document),
    features: schemas
      .flatMap(({ directives }) => directives ?? [])
      .flatMap((directive) => {
        const url = argumentOf(directive, "url") ?? argumentOf(directive, "feature");
        return url === undefined ? [] : [{ url, purpose: argumentOf(directive, "for") }];
      }),
    access: accessOutlineOf(document),
    hasOverrideLabels: hasOverrideLabels(document),
    hasSubscriptions: schemas.some((schema) =>
      schema.operationTypes?.some((root) => root.operation === "subscription"),
    ),
  };
}
