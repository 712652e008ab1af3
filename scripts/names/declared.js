// The public names that can be read without running a command.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { commands } from "../../dist/cli/commands.js";
import { subgraphsConfigSchema } from "../../dist/compose/config/schema.js";
import { codeRegistry } from "../../dist/diagnostics/codes/index.js";
import { readOverrides } from "../../dist/gateway/config/overrides.js";
import { gatewayConfigSchema } from "../../dist/gateway/config/schema.js";
import { configKeysOf } from "../docs/config-keys.js";

const root = new URL("../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, root), "utf8");
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

function* commandNames() {
  for (const { command } of commands) {
    const name = command.name();
    yield `command ${name}`;
    for (const { argChoices = [] } of command.registeredArguments)
      yield* argChoices.map((choice) => `command ${name} ${choice}`);
    for (const { long, short, argChoices = [] } of command.options) {
      yield* [long, short].filter(Boolean).map((flag) => `flag ${name} ${flag}`);
      yield* argChoices.map((choice) => `flag ${name} ${long} ${choice}`);
    }
  }
}

function* configNames(file, schema) {
  for (const { path, kinds } of configKeysOf(schema)) {
    yield `config ${file} ${path}`;
    yield* kinds.flatMap((kind) => matches(kind, /^`([^`]+)`$/g)).map((word) => `config ${file} ${path} ${word}`);
  }
}

/** The gateway builds its variables' names, so it is asked. The others are found where they are read. */
function variableNames() {
  const asked = [];
  readOverrides({}, new Proxy({}, { get: (_, name) => void asked.push(name) }));
  const written = globSync(["src/**/*.ts", "ci/**/*.sh"], { cwd: fileURLToPath(root) }).flatMap((file) =>
    matches(read(file), /(?:env\.|\$\{?|"(?=\w+"))(GRAPHWELD_\w+)/g),
  );
  return [...asked, ...written].map((name) => `variable ${name}`);
}

/** The values, the types, and the members of each interface and class. */
async function exportNames() {
  const names = Object.keys(await import("../../dist/index.js")).map((name) => `export ${name}`);
  for (const [, list, module] of read("dist/index.d.ts").matchAll(/export (?:type )?\{(.*?)\} from "(.*?)\.js"/gs)) {
    const declarations = read(`dist/${module}.d.ts`);
    for (const [, own, name = own] of list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)) {
      const [body = ""] = matches(declarations, new RegExp(`(?:interface|class) ${own}\\b(.*?)^}`, "gms"));
      const members = matches(body, /^ {4}(?:readonly |get )?(\w+)\??[:(<]/gm);
      names.push(`type ${name}`, ...members.map((member) => `type ${name}.${member}`));
    }
  }
  return names;
}

export async function declaredNames() {
  return [
    ...commandNames(),
    ...configNames("gateway.yaml", gatewayConfigSchema),
    ...configNames("subgraphs.yaml", subgraphsConfigSchema),
    ...[...codeRegistry.keys()].map((code) => `code ${code}`),
    ...variableNames(),
    ...(await exportNames()),
  ];
}
