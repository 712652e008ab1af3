import type { CodeTable } from "./code-info.js";

export const streamCodes = {} satisfies CodeTable;
