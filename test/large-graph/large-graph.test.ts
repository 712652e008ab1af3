import { readFileSync } from "node:fs";
import { join } from "node:path";
import { composeServices } from "@apollo/composition";
import {
  buildClientSchema,
  buildSchema,
  getIntrospectionQuery,
  lexicographicSortSchema,
  parse,
  printSchema,
} from "graphql";
import { expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { bin, graphweld, graphweldJson, repositoryRoot } from "../support/cli.js";
import { besidesDefer } from "../support/deferred.js";
import { scratchFolder } from "../support/folder.js";
import { serveWith } from "../support/serving.js";

const folder = join(repositoryRoot, "../shared/graphs/large");
const config = join(folder, "subgraphs.yaml");

const definitionsOf = (schema) => printSchema(lexicographicSortSchema(schema)).split(/(?<=^})\n\n/m);

/** The API schema from the library alone, with none of Graphweld's code. */
function referenceSchema() {
  const { subgraphs } = parseYaml(readFileSync(config, "utf8"));
  const services = Object.entries(subgraphs).map(([name, { routing_url, schema }]) => ({
    name,
    url: routing_url,
    typeDefs: parse(readFileSync(join(folder, schema.file), "utf8")),
  }));
  return composeServices(services).schema.toAPISchema().toGraphQLJSSchema();
}

it("composes the large graph to the library's own API schema, and serves that schema", async () => {
  const cwd = scratchFolder();
  const { status, diagnostics } = await graphweldJson(["compose", "--config", config], { cwd });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(status).toBe(0);

  const expected = definitionsOf(referenceSchema());
  const printed = await graphweld(["print", "api"], { cwd });
  expect(definitionsOf(buildSchema(printed.stdout))).toEqual(expected);

  const query = await serveWith(bin, [], { cwd, env: process.env });
  const { data, errors } = await query(
    getIntrospectionQuery({ specifiedByUrl: true, directiveIsRepeatable: true, inputValueDeprecation: true }),
  );
  expect(errors).toBeUndefined();
  expect(definitionsOf(besidesDefer(buildClientSchema(data)))).toEqual(expected);
});
