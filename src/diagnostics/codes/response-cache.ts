import type { CodeTable } from "./code-info.js";

export const responseCacheCodes = {} satisfies CodeTable;
