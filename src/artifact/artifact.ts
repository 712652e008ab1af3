import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { sortedBy } from "../diagnostics/order.js";
import type { Translation } from "./translation.js";

// The package's typings describe a default export that its CommonJS code does not have.
export const canonicalize: (value: unknown) => string = createRequire(import.meta.url)("canonicalize");

export const ARTIFACT_FORMAT = 1;

/** In `requires`, when some subgraph has a translation. */
export const TRANSLATION = "translation";

export interface ArtifactSubgraph {
  readonly name: string;
  /** Empty when only `gateway.yaml` knows it. */
  readonly url: string;
  readonly sdl: string;
  /** Present for a plain service, whose `sdl` is then the subgraph that was made from it. */
  readonly translation?: Translation | undefined;
}

/** A variant of the API, cut by `@tag`. */
export interface Contract {
  readonly name: string;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

/** A composed supergraph, as `graphweld compose` writes it. */
export interface Artifact {
  readonly format: number;
  /** The first 12 hex digits of the digest. */
  readonly version: string;
  /** `sha256:` and the hash of everything in the file but `digest` and `version`. */
  readonly digest: string;
  /** Features that a reader must have to serve this artifact. */
  readonly requires: readonly string[];
  readonly supergraphSdl: string;
  /** Empty when the supergraph came as plain SDL from another composer. */
  readonly subgraphs: readonly ArtifactSubgraph[];
  /** Present when the supergraph is a contract's cut. */
  readonly contract?: Contract | undefined;
}

/** The digest and version of an artifact's keys, known or not, in canonical JSON (RFC 8785). */
export function identify(content: object): Pick<Artifact, "version" | "digest"> {
  const covered = { ...content, digest: undefined, version: undefined };
  const hash = createHash("sha256").update(canonicalize(covered)).digest("hex");
  return { version: hash.slice(0, 12), digest: `sha256:${hash}` };
}

export function createArtifact(
  supergraphSdl: string,
  subgraphs: readonly ArtifactSubgraph[],
  contract?: Contract,
): Artifact {
  const content = {
    requires: subgraphs.some(({ translation }) => translation) ? [TRANSLATION] : [],
    ...(contract && { contract: { name: contract.name, include: contract.include, exclude: contract.exclude } }),
    supergraphSdl,
    subgraphs: sortedBy(subgraphs, ({ name }) => name).map(({ name, url, sdl, translation }) => ({
      name,
      url,
      sdl,
      ...(translation && { translation }),
    })),
  };
  return { format: ARTIFACT_FORMAT, ...identify({ format: ARTIFACT_FORMAT, ...content }), ...content };
}

export function serializeArtifact(artifact: Artifact): string {
  return `${JSON.stringify(artifact, null, 2)}\n`;
}

export function isSameFilter(one: Contract, other: Contract): boolean {
  return JSON.stringify([one.include, one.exclude]) === JSON.stringify([other.include, other.exclude]);
}
