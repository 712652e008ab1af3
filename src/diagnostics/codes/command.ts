import type { CodeTable } from "./code-info.js";

export const commandCodes = {
  USAGE: {
    meaning: "The command line has an unknown command or flag, or lacks a value.",
    fix: "Run the command with --help to see what it takes.",
    cannotRun: true,
  },
  FILE_UNWRITABLE: {
    meaning: "A file could not be written. Whatever was there before is unchanged.",
    fix: "Check that the path names a file, that you may write to its folder, and that the disk has room.",
    cannotRun: true,
  },
  INTERNAL_ERROR: {
    meaning: "Graphweld, or a library that it uses, failed in a way that it did not expect. This is a bug.",
    fix: "Report it with the command and its input. GRAPHWELD_DEBUG=1 adds the stack trace.",
    cannotRun: true,
  },
} satisfies CodeTable;
