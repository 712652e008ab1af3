import { readFileSync } from "node:fs";
import { parse } from "graphql";
import { parse as parseYaml } from "yaml";

/** The subgraphs of the working directory's config, in the form that both composers take. */
export function readServices() {
  const { subgraphs } = parseYaml(readFileSync("subgraphs.yaml", "utf8"));
  return Object.entries(subgraphs).map(([name, { routing_url: url, schema }]) => ({
    name,
    url,
    typeDefs: parse(readFileSync(schema.file, "utf8")),
  }));
}
