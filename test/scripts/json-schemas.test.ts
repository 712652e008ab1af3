import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { repositoryRoot } from "../support/cli.js";

const read = (file: string) => readFileSync(join(repositoryRoot, file), "utf8");
const validators = Object.fromEntries(
  ["subgraphs", "gateway"].map((name) => [name, new Ajv().compile(JSON.parse(read(`schemas/${name}.schema.json`)))]),
);
const errorsIn = (name: string, yaml: string) =>
  validators[name](parse(yaml, { merge: true })) ? [] : validators[name].errors;

it.each([
  ["subgraphs", "subgraphs.yaml"],
  ["subgraphs", "bench/gateway/graph/subgraphs.yaml"],
  ["gateway", "gateway.yaml"],
  ["gateway", "deploy/shop-gateway.yaml"],
])("accepts as %s the repository's %s", (name, file) => {
  expect(errorsIn(name, read(file))).toEqual([]);
});

it.each([
  ["gateway", ""],
  ["gateway", "port: ${env.PORT:-4000}\nengine: ${env.ENGINE}\nworkers: '2'\nadmin:\nshutdown: { delay: 0 }"],
  ["gateway", "override_labels:\n  a: ${env.ON}\nsubgraphs:\n  a:\n    url: ${file.url}\n  b:"],
  ["subgraphs", "federation_version: ${env.V}\nx-a: &a { schema: { file: [a, b] } }\nsubgraphs: { a: { <<: *a } }"],
])("accepts as %s %j", (name, yaml) => {
  expect(errorsIn(name, yaml)).toEqual([]);
});

it.each([
  ["gateway", "prot: 1"],
  ["gateway", "port: many"],
  ["gateway", "port: 70000"],
  ["gateway", "engine: fast"],
  ["gateway", "reload: ${env.RELOAD}"],
  ["subgraphs", "federation_version: 2"],
  ["subgraphs", "subgraphs: { a: { routing_url: 'http://a' } }"],
  ["subgraphs", "subgraphs: { a: { schema: { files: a } } }"],
])("flags as %s %j", (name, yaml) => {
  expect(errorsIn(name, yaml)).not.toEqual([]);
});

it("ships the schemas in the package", () => {
  expect(JSON.parse(read("package.json")).files).toContain("schemas");
});
