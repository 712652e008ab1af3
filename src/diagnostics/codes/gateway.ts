import type { CodeTable } from "./code-info.js";

export const gatewayCodes = {} satisfies CodeTable;
