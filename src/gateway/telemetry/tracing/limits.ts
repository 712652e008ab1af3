/** Past this, a process drops new spans. */
export const MAX_QUEUED_SPANS = 8192;
export const MAX_BATCH_SPANS = 512;
/** The longest that a span waits for its batch to fill. */
export const BATCH_MS = 1000;
export const EXPORT_MS = 10_000;
/** The longest that the last spans may delay a stop. */
export const FLUSH_MS = 2000;
