import type { CodeTable } from "./code-info.js";

export const compositionCodes = {} satisfies CodeTable;
