import type { CodeTable } from "./code-info.js";

export const transportCodes = {} satisfies CodeTable;
