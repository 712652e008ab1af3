export type { Artifact, ArtifactSubgraph } from "./artifact/artifact.js";
export { readArtifact } from "./artifact/read.js";
export { type ComposeOptions, compose } from "./compose/compose-config.js";
export type { Diagnostic, Location, Outcome } from "./diagnostics/diagnostic.js";
export { type ArtifactManagerOptions, artifactManager } from "./gateway/loader/artifact-manager.js";
