import { createRequire } from "node:module";
import Ajv from "ajv";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import remarkGithub from "remark-github";

/** A repository whose root is above the working directory, `graph/`. */
export const workspace = {
  config: "graph/subgraphs.yaml",
  pathOf: (file: string) => (file.includes("://") ? undefined : `graph/${file}`),
};

/** Every node of a comment, parsed as GFM, with mentions and references linked as GitHub links them. */
export function markdownNodes(markdown: string) {
  const tree = fromMarkdown(markdown, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] });
  remarkGithub({ repository: "acme/shop" })(tree, { cwd: "." });
  const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];
  return flatten(tree);
}

const require = createRequire(import.meta.url);
const validateSarif = new Ajv({ schemaId: "id", meta: false, format: "full" })
  .addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"))
  .compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

/** The one run of a log that SARIF's JSON schema accepts. */
export function sarifRun(text: string) {
  const log = JSON.parse(text);
  if (!validateSarif(log)) throw new Error(JSON.stringify(validateSarif.errors));
  return log.runs[0];
}

/** What GitHub's runner would act on in a job's output. */
export function workflowCommands(output: string) {
  const decode = (text: string) => text.replace(/%(25|0A|0D|3A|2C)/g, decodeURIComponent);
  return output.split(/[\r\n]/).flatMap((line) => {
    const visible = line.replace(/\p{DI}/gu, "");
    if (visible.includes("##[")) return [{ name: "legacy", message: line }];
    if (!visible.trimStart().startsWith("::")) return [];
    const [, name, properties = "", message = ""] = /^::(\w+) ?(.*?)::(.*)$/.exec(line) ?? [];
    const pairs = properties.split(",").map((pair) => pair.split(/=(.*)/, 2).map(decode));
    return [{ ...Object.fromEntries(pairs), name, message: decode(message) }];
  });
}
