import type { CodeTable } from "./code-info.js";

export const adaptCodes = {} satisfies CodeTable;
