import type { CodeTable } from "./code-info.js";

export const routeCodes = {} satisfies CodeTable;
