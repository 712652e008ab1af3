import { subgraphsConfigSchema } from "../../dist/compose/config/schema.js";
import { listOf } from "../../dist/diagnostics/wording.js";
import { gatewayConfigSchema } from "../../dist/gateway/config/schema.js";
import { configKeysOf } from "./config-keys.js";
import { code, linkTo, page, prose, table } from "./markdown.js";

const files = [
  {
    name: "gateway.yaml",
    schema: gatewayConfigSchema,
    about:
      "`graphweld serve` reads this file, if there is one. A [flag](commands.md#serve) overrides its variable, and either overrides the file.",
  },
  {
    name: "subgraphs.yaml",
    schema: subgraphsConfigSchema,
    about:
      "`graphweld compose` reads this file. [Its own page](subgraphs-yaml.md) has examples, and covers globs, running subgraphs and Rover's `supergraph.yaml`.",
  },
];

function tableOf(keys) {
  if (keys.length === 0) return "";
  const rows = keys.map(({ path, kinds, required, fallback, description }) => [
    code(path),
    listOf(kinds, "or"),
    required ? "required" : fallback === undefined ? "" : code(fallback),
    prose(description),
  ]);
  return table(["Key", "Value", "Default", "Meaning"], rows);
}

/** One table for the top-level keys that hold a value, then a section for each that holds more keys. */
function sectionsOf({ name, schema, about }) {
  const keys = configKeysOf(schema);
  const topOf = ({ path }) => path.split(/[.[]/, 1)[0];
  const groups = keys
    .filter((key) => key.path === topOf(key))
    .map((top) => ({ top, inner: keys.filter((key) => key !== top && topOf(key) === top.path) }));
  const alsoTakes = ({ kinds }) => (kinds.length > 1 ? ` Its value is one of: ${kinds.join(", ")}.` : "");
  return [
    `## ${name}`,
    about,
    tableOf(groups.filter(({ inner }) => inner.length === 0).map(({ top }) => top)),
    ...groups
      .filter(({ inner }) => inner.length > 0)
      .flatMap(({ top, inner }) => [
        `### ${top.path}`,
        `${top.required ? "Required. " : ""}${prose(top.description)}${alsoTakes(top)}`,
        tableOf(inner),
      ]),
  ];
}

export function configPage() {
  const names = files.map(({ name }) => linkTo(name));
  return page("Config", "the schemas in src/gateway/config and src/compose/config", [
    `Every key of ${listOf(names)}. Both files are found in the working directory, unless \`--config\` names another.`,
    [
      "- An unknown key is an error. A top-level key that starts with `x-` is ignored, so it can hold a YAML anchor.",
      "- Values may refer to [variables and files](subgraphs-yaml.md#variables-and-included-files).",
      "- A duration has a unit: `500ms`, `30s`, `1.5m`, `1h30m` or `2d`.",
      "- A URL starts with `http://` or `https://`, and holds no user name or password.",
      "- In a key, `NAME` stands for a name that you choose.",
    ].join("\n"),
    ...files.flatMap(sectionsOf),
  ]);
}
