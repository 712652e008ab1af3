import type { CodeTable } from "./code-info.js";

export const typesCodes = {
  CODEGEN_UNAVAILABLE: {
    meaning: "A package of GraphQL Code Generator is not installed, does not load, or is of another major version.",
    fix: "Run the install command that the message gives, in the working directory.",
    cannotRun: true,
  },
  TYPES_NAME_CLASH: {
    meaning: "Two operations, fragments or schema types would get TypeScript types of the same name.",
    fix: "Rename one, or generate each app's types with `--operations` of its own.",
  },
  TYPES_WOULD_OVERWRITE: {
    meaning: "`--out` names a file that `graphweld types` did not write.",
    fix: "Choose another path, or delete the file.",
    cannotRun: true,
  },
} satisfies CodeTable;
