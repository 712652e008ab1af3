import type { CodeTable } from "./code-info.js";

export const inputCodes = {
  FILE_NOT_FOUND: {
    meaning: "A file that the command or its config names does not exist.",
    fix: "Correct the path. Paths in a config file are relative to that file.",
    cannotRun: true,
  },
} satisfies CodeTable;
