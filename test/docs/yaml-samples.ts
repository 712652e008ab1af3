import { existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { readApprovals } from "../../src/check/approvals/folder.js";
import { subgraphsConfigSchema } from "../../src/compose/config/schema.js";
import { parseConfig } from "../../src/config/read-config.js";
import { gatewayConfigSchema } from "../../src/gateway/config/schema.js";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { read } from "./manual.js";

const messagesOf = (outcome) => (outcome.ok ? [] : outcome.diagnostics.map(({ message }) => message));
const installed = (path: string) => path.replace("./node_modules/graphweld/", "");

function valueFor(variable: string) {
  if (variable === "REDIS_URL") return "redis://redis.example.com";
  return /_(URL|ENDPOINT)$/.test(variable) ? "https://example.com/graphql" : "s".repeat(32);
}

async function configFaults(text: string, schema) {
  const env = Object.fromEntries([...text.matchAll(/\$\{env\.(\w+)\}/g)].map(([, name]) => [name, valueFor(name)]));
  return messagesOf(await parseConfig({ file: "sample.yaml", text }, schema, { env }));
}

function stepFaults({ uses, with: given = {} }) {
  const { inputs } = parse(read(`${installed(uses)}/action.yml`));
  return Object.keys(given).flatMap((name) => (name in inputs ? [] : [`the action has no input ${name}`]));
}

/** Judges a sample by the file that its first line names, or else by its keys. */
export async function faultsOfYaml(text: string): Promise<string[]> {
  const value = parse(text);
  const editorSchemas = [...text.matchAll(/\$schema=(\S+)/g)].map(([, path]) => installed(path));
  if (value === null && editorSchemas.length > 0) {
    return editorSchemas.filter((path) => !existsSync(join(repositoryRoot, path))).map((path) => `no file ${path}`);
  }
  if (Array.isArray(value) && value.every((step) => step.uses)) return value.flatMap(stepFaults);

  const named = /^# (gateway|subgraphs)\.yaml\n/.exec(text)?.[1];
  const keys = Object.keys(value ?? {});
  if (!named && keys.includes("changes")) return messagesOf(await readApprovals(scratchFolder({ "a.yaml": text })));

  const listsSchemas = Object.values(value?.subgraphs ?? {}).some((subgraph) => subgraph?.schema);
  if (named === "subgraphs" || (!named && listsSchemas)) {
    const rest = keys.includes("subgraphs") ? "" : "\nsubgraphs: { users: { schema: { file: users.graphql } } }";
    return configFaults(text + rest, subgraphsConfigSchema);
  }
  if (named || keys.some((key) => key in gatewayConfigSchema.shape)) return configFaults(text, gatewayConfigSchema);
  return ["unknown kind of YAML: start it with `# gateway.yaml` or `# subgraphs.yaml`"];
}
