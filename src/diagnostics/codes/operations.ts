import type { CodeTable } from "./code-info.js";

export const operationCodes = {} satisfies CodeTable;
