import type { CodeTable } from "./code-info.js";

export const initCodes = {
  INIT_TARGET_EXISTS: {
    meaning: "A file that `init` would write is already there, so it wrote nothing at all.",
    fix: "Keep the file, or move it away and run `init` again. `--config` gives the config another name.",
    cannotRun: true,
  },
  INIT_NOTHING_FOUND: {
    meaning: "`init` found no subgraph's SDL in the working directory or below it.",
    fix: "Run it where the schemas are, or give it a Rover config, a supergraph, or `NAME=URL` for each subgraph.",
    cannotRun: true,
  },
  INIT_NEEDS_EDIT: {
    meaning: "`init` wrote its files, but they need a change that only you can make before they work as intended.",
    fix: "Follow the help in the message.",
  },
} satisfies CodeTable;
