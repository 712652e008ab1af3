import type { CodeTable } from "./code-info.js";

export const inputCodes = {
  FILE_NOT_FOUND: {
    meaning: "A file that the command or its config names does not exist.",
    fix: "Correct the path. Paths in a config file are relative to that file.",
    cannotRun: true,
  },
  FILE_UNREADABLE: {
    meaning: "A path names a folder, or a file that you may not read.",
    fix: "Name a file, and check its permissions and those of its folders.",
    cannotRun: true,
  },
  FILE_TOO_LARGE: {
    meaning: "A file is larger than the limit for its kind, and was not read.",
    fix: "Check that the path names the right file. A very large schema can be split into several files.",
  },
  FILE_ENCODING: {
    meaning: "A file is not text in UTF-8, UTF-16 or UTF-32. It is binary, cut short, or in a legacy code page.",
    fix: "Save it as UTF-8. A file does not say which code page it uses, so any guess could garble it.",
  },
  MERGE_CONFLICT: {
    meaning: "A file still holds the markers of a merge conflict.",
    fix: "Keep the lines that you want, and delete the marker lines.",
  },
  CONFIG_UNREADABLE: {
    meaning: "A config file, or a file that it includes, is too large, is not Unicode text or holds a merge conflict.",
    fix: "Mend what the message names, and save the file as UTF-8.",
    cannotRun: true,
  },
  CONFIG_SYNTAX: {
    meaning: "A config file is not one valid YAML document.",
    fix: "Indent with spaces, and put quotes around a value that holds YAML's own punctuation.",
    cannotRun: true,
  },
  CONFIG_TOO_COMPLEX: {
    meaning: "A config file nests too deeply, or its aliases and references multiply it past the limit.",
    fix: "Write the values out, with fewer levels and aliases.",
    cannotRun: true,
  },
  CONFIG_DUPLICATE_KEY: {
    meaning: "A key, such as a subgraph's name, occurs twice in one mapping.",
    fix: "Rename one, or merge the two entries.",
    cannotRun: true,
  },
  CONFIG_UNKNOWN_KEY: {
    meaning: "A config file has a key that means nothing in that place. It may be misspelt, or indented wrongly.",
    fix: "Correct, move or remove it. Top-level keys that start with `x-` are ignored, and can hold YAML anchors.",
    cannotRun: true,
  },
  CONFIG_INVALID: {
    meaning: "A config file lacks a required key, or has a value that its key does not take.",
    fix: "Give the key a value of the kind that the message names.",
    cannotRun: true,
  },
  CONFIG_VARIABLE_UNSET: {
    meaning: "A config file refers to an environment variable that is not set, and gives no default.",
    fix: "Set the variable, or write `${env.NAME:-default}`.",
    cannotRun: true,
  },
  CONFIG_REFERENCE_INVALID: {
    meaning: "A value holds `${…}` in a form that cannot be expanded.",
    fix: "Write `${env.NAME}`, `${env.NAME:-default}` or `${file.PATH}`. `$${` stands for a literal `${`.",
    cannotRun: true,
  },
} satisfies CodeTable;
