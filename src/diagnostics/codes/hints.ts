import type { CodeTable } from "./code-info.js";

export const hintCodes = {} satisfies CodeTable;
