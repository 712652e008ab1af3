import { commands } from "../../dist/cli/commands.js";
import { renderJson } from "../../dist/cli/output/json.js";
import { code, fenced, linkTo, page, prose, table } from "./markdown.js";

function parameterRow(term, { description, argChoices, defaultValue, defaultValueDescription, envVar }) {
  const notes = [
    prose(description)
      .replace(/^./, (first) => first.toUpperCase())
      .replace(/\.?$/, "."),
    argChoices && `One of ${argChoices.map(code).join(", ")}.`,
    envVar && `Variable: ${code(envVar)}.`,
  ];
  const fallback = defaultValueDescription ?? (defaultValue === undefined ? "" : code(defaultValue));
  return [code(term), notes.filter(Boolean).join(" "), fallback];
}

function section({ command, examples }) {
  const rows = [
    ...command.registeredArguments.map((argument) => parameterRow(argument.name(), argument)),
    ...command.options.filter(({ hidden }) => !hidden).map((option) => parameterRow(option.flags, option)),
  ];
  return [
    `## ${command.name()}`,
    prose(command.description()),
    fenced("text", `graphweld ${command.name()} ${command.usage()}`),
    table(["Argument or flag", "Meaning", "Default"], rows),
    fenced("sh", examples.join("\n")),
  ];
}

const exitStatuses = table(
  ["Status", "Meaning"],
  [
    ["0", "The command succeeded, perhaps with warnings."],
    ["1", "The input is at fault: for example, SDL that does not parse, a conflict, or a corrupt artifact."],
    ["2", "The command never got to judge it: a wrong flag, a bad config, a missing file, or no answer from a URL."],
  ],
);

const sampleReport = {
  ok: false,
  diagnostics: [
    {
      code: "EXTERNAL_UNUSED",
      severity: "error",
      message: "User.name is marked @external, but nothing in reviews needs it.",
      coordinate: "User.name",
      locations: [{ subgraph: "reviews", file: "reviews/schema.graphql", line: 21, column: 3 }],
      help: "Delete the field from this subgraph.",
    },
  ],
};

const jsonKeys = table(
  ["Key", "Meaning"],
  [
    ["`format`", "The version of this layout. Keys may be added without changing it."],
    ["`ok`", "`true` when the exit status is 0."],
    ["`diagnostics[].code`", "One of the [codes](codes.md). Match on this, since a message's wording may change."],
    ["`diagnostics[].severity`", "`error`, `warning` or `info`."],
    ["`diagnostics[].message`", "What is wrong."],
    ["`diagnostics[].coordinate`", "The schema element concerned, if there is one."],
    [
      "`diagnostics[].locations`",
      "Every place involved. `file` is relative to the working directory, with `/` between folders. Lines and columns count from 1.",
    ],
    [
      "`diagnostics[].locations[].revision`",
      "Only for a place that is not in the work tree: `{ kind, id }`, where `kind` is `commit` or `artifact`. In an artifact, `file` is like `released.json#users`, and lines count in that subgraph's SDL.",
    ],
    ["`diagnostics[].query`", "For a satisfiability error, an operation that cannot be served."],
    ["`diagnostics[].help`", "What to do about it, if known."],
  ],
);

const changeKeys = table(
  ["Key of a change", "Meaning"],
  [
    ["`code`, `coordinate`, `message`, `locations`", "As in a diagnostic. Places in the work tree come first."],
    ["`criticality`", "`breaking`, `dangerous` or `safe`."],
    [
      "`status`",
      "`failing`, `approved`, `unused` (breaking, but no known operation uses it) or `passing` (needs no approval).",
    ],
    ["`from`, `to`", "The old and the new type, default, key or member, where the code leaves that open."],
    ["`reason`", "The reason in its approval."],
    [
      "`operations`",
      "When client operations were given, those that it affects: `{ name, file, line, column }`. An anonymous one has the name `null`.",
    ],
  ],
);

const ownKeys = table(
  ["Command", "Keys that it adds on success"],
  [
    ["`compose`", "`version`, `digest`, `artifact` (the path written) and `subgraphs` (their names)."],
    ["`check`", "`changes`, `version`, `base`, and `approvalFile` if it wrote one. Also when a change fails."],
    ["`diff`", "`changes`, `old` and `new`. Also when a change fails."],
    ["`lint`", "`version`."],
    ["`init`", "`written`, `subgraphs`, `skipped` and `next`."],
    [
      "`publish`, `promote`, `rollback`",
      "`channel`, `version`, `digest`, `sequence`, `previous` (a version, or `null`), `changed` and `changes`. Also when a change fails.",
    ],
    [
      "`versions`",
      "`channels`, each with `name`, `version`, `digest`, `sequence`, `keyIds` and its [`history`](releases.md#the-stores-format).",
    ],
    ["`prune`", "`removed` and `kept`."],
    ["`keygen`", "`keyId`, and the paths `key` and `publicKey`."],
    [
      "`verify`",
      "`version`, `digest` and `keyId`, which is `null` without a public key. A store adds `channel` and `sequence`.",
    ],
    ["`status`", "`version` and `gateways`: see [Deploying](deploying.md#what-a-fleet-serves)."],
    ["`introspect`", "`sdl`, and the `kind` of service."],
    ["`types`", "`version`, and `types` or the `file` written."],
    ["`print`", "`version` and `sdl`."],
    ["`plan`", "`version`, `labels` and `plan`: see [Plans](plans.md#json)."],
    ["`explain`", "`code`, `meaning` and `fix`. Without a code, `codes`: a list of those, each with its `group`."],
  ],
);

export function commandsPage() {
  return page("Commands", "src/cli and scripts/docs/commands.js", [
    table(
      ["Command", "Job"],
      commands.map(({ command }) => [linkTo(command.name()), prose(command.description())]),
    ),
    "`graphweld COMMAND --help` shows the same as this page. Output is coloured only on a terminal, and never when `NO_COLOR` is set. [CI](ci.md#formats) and [Plans](plans.md#mermaid) describe the formats other than text and JSON.",
    ...commands.flatMap(section),
    "## Exit status",
    exitStatuses,
    "## JSON output",
    "With `--format json`, a command writes one JSON document on one line to stdout, whether it succeeds or fails. " +
      "`serve` keeps running, and writes one for each event. A failure looks like this, once indented:",
    fenced("json", JSON.stringify(JSON.parse(renderJson(sampleReport)), null, 2)),
    jsonKeys,
    ownKeys,
    changeKeys,
  ]);
}
