import type { CodeTable } from "./code-info.js";

export const baseCodes = {} satisfies CodeTable;
