import type { CodeTable } from "./code-info.js";

export const pluginCodes = {} satisfies CodeTable;
