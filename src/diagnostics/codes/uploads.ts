import type { CodeTable } from "./code-info.js";

export const uploadCodes = {} satisfies CodeTable;
