import type { CodeTable } from "./code-info.js";

export const operationCodes = {
  OPERATION_BROKEN: {
    meaning:
      "A client operation is valid on the base and invalid after the change. It is only a warning once the changes that break it are approved.",
    fix: "Undo the change, or update the operation. Clients that are already deployed still send the old one.",
  },
  OPERATION_INVALID: {
    meaning: "A client operation is invalid, and not because of the change: the base does not accept it either.",
    fix: "Correct it, or delete it.",
  },
  OPERATION_UNREADABLE: {
    meaning:
      "A file that `--operations` matches does not parse, is of a kind or has an operation in a form that is not read, builds an operation at run time, or spreads a fragment that no file defines. `--allow-unused` lets nothing through while this stands.",
    fix: "Correct the file, add the missing one, or leave it out with a glob that starts with `!`.",
  },
  OPERATIONS_NOT_FOUND: {
    meaning: "The files that `--operations` matches hold no operation.",
    fix: "Name `.graphql` files, source files with `gql` templates, or a persisted-query manifest.",
    cannotRun: true,
  },
  OVERRIDE_LABEL_UNUSED: {
    meaning: "`graphweld plan` was given a `--label` that no field of the operation has, so it changes nothing.",
    fix: "Spell the label as `@override` has it, or leave it out.",
  },
} satisfies CodeTable;
