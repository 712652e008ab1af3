import type { CodeTable } from "./code-info.js";

export const trafficCodes = {} satisfies CodeTable;
