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

/** Loads GraphQL Code Generator as the project in `folder` has it installed. */
export function loadCodegen(folder: string, withOperations: boolean): Outcome<Codegen> {
  const load = createRequire(join(folder, "package.json"));
  const plugins = withOperations ? [SCHEMA_PLUGIN, OPERATIONS_PLUGIN] : [SCHEMA_PLUGIN];
  const needed = [CORE, ...plugins];
  const unavailable = (message: string, names: readonly string[]) =>
    refuse("CODEGEN_UNAVAILABLE", message, {
      help: `Run: npm install --save-dev ${names.map((name) => `${name}@${MAJOR}`).join(" ")}`,
    });

  const missing = needed.filter((name) => {
    try {
      return !load.resolve(name);
    } catch {
      return true;
    }
  });
  if (missing.length > 0)
    return unavailable(`Generating types needs ${listOf(missing)}, which this project lacks.`, missing);

  try {
    const version: string = withOperations ? load(`${OPERATIONS_PLUGIN}/package.json`).version : "";
    if (Number.parseInt(version, 10) > MAJOR) {
      return unavailable(
        `${OPERATIONS_PLUGIN} is at ${version}, and Graphweld supports it up to version ${MAJOR}.`,
        needed,
      );
    }
    const core: { codegen(options: object): Promise<string> } = load(CORE);
    const pluginMap = Object.fromEntries(plugins.map((name): [string, unknown] => [name, load(name)]));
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
    return unavailable(`GraphQL Code Generator does not load: ${messageOf(error).split("\n")[0]}`, needed);
  }
}
