import type { CodeTable } from "./code-info.js";

export const limitCodes = {} satisfies CodeTable;
