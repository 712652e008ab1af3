export type { Artifact, ArtifactSubgraph } from "./artifact/artifact.js";
export { readArtifact } from "./artifact/read.js";
export { type ComposeOptions, compose } from "./compose/compose-config.js";
export type { Diagnostic, Location, Outcome } from "./diagnostics/diagnostic.js";
export { Gateway } from "./gateway/embedded/gateway.js";
export type { GatewayOptions } from "./gateway/embedded/options.js";
export { type ArtifactManagerOptions, artifactManager } from "./gateway/loader/artifact-manager.js";
export type { GatewayPlugin, GatewayPluginContext } from "./gateway/plugins/plugin.js";
