import type { CodeTable } from "./code-info.js";

export const contractCodes = {} satisfies CodeTable;
