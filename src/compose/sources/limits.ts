/** One schema file, or one answer from a running subgraph. */
export const MAX_SCHEMA_BYTES = 32 * 1024 * 1024;
/** The SDL of all subgraphs together, in characters. */
export const MAX_PROJECT_SIZE = 128 * 1024 * 1024;
export const MAX_SUBGRAPHS = 5000;
export const MAX_FILES_PER_SUBGRAPH = 10_000;
/** How many subgraphs are read or fetched at once. */
export const CONCURRENT_READS = 16;

/** The time that a running subgraph has to give its schema. */
export const DEFAULT_TIMEOUT_MS = 10_000;
