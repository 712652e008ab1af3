import type { CodeTable } from "./code-info.js";

export const identityCodes = {} satisfies CodeTable;
