import type { CodeTable } from "./code-info.js";

export const lintCodes = {} satisfies CodeTable;
