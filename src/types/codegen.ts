import { createRequire } from "node:module";
import { join } from "node:path";
import type { DocumentNode } from "graphql";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../diagnostics/problem.js";
import { listOf } from "../diagnostics/wording.js";

const CORE = "@graphql-codegen/core";
const SCHEMA_PLUGIN = "@graphql-codegen/typescript";
const OPERATIONS_PLUGIN = "@graphql-codegen/typescript-operations";
const MAJOR = 5;

/** Takes syntax trees, because the project's copy of `graphql` may be another, which would reject our schema objects. */
export type Codegen = (schema: DocumentNode, operations: DocumentNode | undefined, config: object) => Promise<string>;

interface Installed {
  readonly name: string;
  readonly version: string;
  load(): unknown;
}

const isCore = (loaded: unknown): loaded is { codegen(options: object): Promise<string> } =>
  typeof loaded === "object" && loaded !== null && "codegen" in loaded;

const isSupported = ({ version }: Installed) => Number.parseInt(version, 10) === MAJOR;

/** The project's copy comes first. The one beside Graphweld serves a global install, and `npx`. */
function findInstalled(name: string, folder: string): Installed | undefined {
  const copies = [join(folder, "package.json"), import.meta.url].flatMap((from): Installed[] => {
    const load = createRequire(from);
    try {
      return [{ name, version: load(`${name}/package.json`).version, load: () => load(name) }];
    } catch {
      return [];
    }
  });
  return copies.find(isSupported) ?? copies[0];
}

/** Loads GraphQL Code Generator from the project in `folder`, or else from beside this package. */
export function loadCodegen(folder: string, withOperations: boolean): Outcome<Codegen> {
  const plugins = withOperations ? [SCHEMA_PLUGIN, OPERATIONS_PLUGIN] : [SCHEMA_PLUGIN];
  const needed = [CORE, ...plugins];
  const unavailable = (message: string) =>
    refuse("CODEGEN_UNAVAILABLE", message, {
      help: `Run: npm install --save-dev ${needed.map((name) => `${name}@${MAJOR}`).join(" ")}`,
    });

  const installed = needed.flatMap((name) => findInstalled(name, folder) ?? []);
  const missing = needed.filter((name) => !installed.some((each) => each.name === name));
  if (missing.length > 0) return unavailable(`Generating types needs ${listOf(missing)}, which this project lacks.`);
  const other = installed.find((each) => !isSupported(each));
  if (other) return unavailable(`${other.name} is at ${other.version}, and Graphweld supports version ${MAJOR}.`);

  try {
    const { [CORE]: core, ...pluginMap } = Object.fromEntries(installed.map(({ name, load }) => [name, load()]));
    if (!isCore(core)) return unavailable(`${CORE} has no codegen function.`);
    return succeed((schema, document, config) =>
      core.codegen({
        filename: "types.ts",
        schema,
        documents: document ? [{ document }] : [],
        skipDocumentsValidation: true,
        config,
        plugins: plugins.map((name) => ({ [name]: {} })),
        pluginMap,
      }),
    );
  } catch (error) {
    return unavailable(`GraphQL Code Generator does not load: ${messageOf(error).split("\n")[0]}`);
  }
}
