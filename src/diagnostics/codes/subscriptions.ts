import type { CodeTable } from "./code-info.js";

export const subscriptionCodes = {} satisfies CodeTable;
