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
  CONFIG_KEY_UNUSED: {
    meaning:
      "A subgraph's `schema` has keys for more than one source. As in Rover, the first of `file`, `subgraph_url`, `graphref` and `sdl` counts.",
    fix: "Keep the keys of one source.",
  },
  GLOB_NO_MATCH: {
    meaning: "A glob in `subgraphs.yaml` matches no file. Globs skip `node_modules` and names that start with a dot.",
    fix: "Correct it. It is relative to the config file, and `**` reaches into subfolders.",
    cannotRun: true,
  },
  PROJECT_TOO_LARGE: {
    meaning: "A glob matches more files than the limit, or the schemas together are larger than the limit.",
    fix: "Narrow the globs, so that they match schema files only.",
    cannotRun: true,
  },
  OUTPUT_IS_INPUT: {
    meaning: "`--out` names the config, a schema, or another file that the command reads.",
    fix: "Write the artifact to another path, or narrow the glob that matches it.",
    cannotRun: true,
  },
  OUTPUT_NOT_SDL: {
    meaning: "`--out` names a GraphQL file, but the artifact that was written there is JSON.",
    fix: "Give the artifact a .json name. For another router, save the output of `graphweld print supergraph`.",
  },
  FEDERATION_VERSION_DIFFERS: {
    meaning:
      "`federation_version` asks for Federation 1, or for a release other than the bundled composer, which was used instead.",
    fix: "Write `federation_version: 2`. To keep the composer fixed, pin Graphweld's own version.",
  },
  FEDERATION_VERSION_UNSUPPORTED: {
    meaning: "`federation_version` asks for a newer Federation than the bundled composer knows.",
    fix: "Upgrade Graphweld, or write `federation_version: 2` if the subgraphs need nothing newer.",
    cannotRun: true,
  },
  ROUTING_URL_MISSING: {
    meaning: "A subgraph has neither `routing_url` nor `subgraph_url`, so the artifact holds no address for it.",
    fix: "Add `routing_url`, or give the subgraph's `url` in `gateway.yaml`.",
  },
  ROUTING_URL_UNSERVABLE: {
    meaning:
      "A `routing_url` has a scheme, such as `unix://`, that other routers serve and Graphweld's gateway does not.",
    fix: "Use an http(s) address, here or in `gateway.yaml`.",
  },
  SUBGRAPH_UNREACHABLE: {
    meaning: "A `subgraph_url` gave no answer: DNS, the connection or TLS failed, or it timed out.",
    fix: "Start the subgraph or correct its address. A schema kept in a file needs no running server.",
    cannotRun: true,
  },
  SUBGRAPH_INTROSPECTION_FAILED: {
    meaning:
      "A `subgraph_url` answered, but not with its schema: it wants credentials, redirects, or is not a subgraph.",
    fix: "Check the address and `introspection_headers`, and that the server answers `{ _service { sdl } }`.",
    cannotRun: true,
  },
  SUBGRAPH_REDIRECTS: {
    meaning: "A `subgraph_url` redirects to another path on its server. The schema was fetched from there.",
    fix: "Use the final address, because the gateway follows no redirects.",
  },
} satisfies CodeTable;
