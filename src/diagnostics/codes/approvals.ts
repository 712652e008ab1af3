import type { CodeTable } from "./code-info.js";

export const approvalCodes = {} satisfies CodeTable;
