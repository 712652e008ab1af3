import type { CodeTable } from "./code-info.js";

export const telemetryCodes = {} satisfies CodeTable;
