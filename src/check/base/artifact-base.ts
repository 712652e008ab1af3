import { Supergraph } from "@apollo/federation-internals";
import { buildApiSchema } from "../../artifact/api-schema.js";
import type { Artifact, ArtifactSubgraph } from "../../artifact/artifact.js";
import { nameOfArtifact, readArtifact } from "../../artifact/read.js";
import type { Project } from "../../compose/project.js";
import { projectIn } from "../../compose/swap.js";
import { fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import type { ArtifactInfo } from "./base-info.js";

export interface ArtifactBase {
  readonly kind: "artifact";
  readonly about: ArtifactInfo;
  readonly artifact: Artifact;
  readonly project: Project;
}

/** Near enough to the subgraphs' own SDL to tell which of them made a change, though not to compose again. */
function subgraphsWithin(supergraphSdl: string): ArtifactSubgraph[] {
  try {
    const subgraphs = Supergraph.build(supergraphSdl, { supportedFeatures: null }).subgraphs().values();
    return subgraphs.map((subgraph) => ({ name: subgraph.name, url: subgraph.url, sdl: subgraph.toString() }));
  } catch {
    // Some supergraphs of Federation 1 do not say enough. Changes are then found without their old places.
    return [];
  }
}

/** `name` is what locations call the artifact. */
export function projectOfArtifact({ version, subgraphs, supergraphSdl }: Artifact, name: string): Project {
  return projectIn({ version, subgraphs: subgraphs.length > 0 ? subgraphs : subgraphsWithin(supergraphSdl) }, name);
}

export async function openArtifact(reference: string): Promise<Outcome<ArtifactBase>> {
  const read = await readArtifact(reference);
  if (!read.ok) return read;
  const artifact = read.value;
  const { version, supergraphSdl } = artifact;
  const name = nameOfArtifact(reference);

  // Plain SDL has no digest to vouch that a composer wrote it.
  const isPlain = artifact.subgraphs.length === 0;
  const faults = isPlain ? buildApiSchema(supergraphSdl).diagnostics : [];
  if (faults.length > 0) return fail(faults.map((fault) => ({ ...fault, message: `${name}: ${fault.message}` })));
  const project = projectOfArtifact(artifact, name);
  return succeed({ kind: "artifact", about: { kind: "artifact", name, version }, artifact, project });
}
