// A graph that changes from version to version, and a Graphweld that follows it.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createArtifact, serializeArtifact } from "../../dist/artifact/artifact.js";
import { graphweld } from "../measure.js";
import { post } from "./client.js";
import { startGateway } from "./gateways.js";

const FIELD = "addedByBenchmark";

function compose(bench, flags) {
  const cwd = mkdtempSync(join(bench.folder, "graph-"));
  const { ok, diagnostics } = graphweld(["compose", ...flags], cwd);
  assert(ok, `The graph does not compose. ${diagnostics[0]?.message}`);
  return join(cwd, "supergraph.json");
}

export const composeFolder = (bench, graph) => compose(bench, ["--config", resolve(graph, "subgraphs.yaml")]);

/**
 * Composes an artifact again with one more root field, and gives a function from a number to a version in which that
 * field's name ends in the number. Renaming it in the text saves a composition for each version.
 */
export function versionsOf(bench, base) {
  const read = (file) => JSON.parse(readFileSync(file, "utf8"));
  const [{ name, sdl }] = read(base).subgraphs;
  const edited = `${base}.graphql`;
  writeFileSync(edited, `${sdl}\nextend type Query { ${FIELD}: Int }\n`);
  const { supergraphSdl, subgraphs } = read(compose(bench, ["--base", base, "--subgraph", `${name}=${edited}`]));
  return (number) => {
    const rename = (text) => text.replaceAll(FIELD, `${FIELD}${number}`);
    const renamed = subgraphs.map((subgraph) => ({ ...subgraph, sdl: rename(subgraph.sdl) }));
    return createArtifact(rename(supergraphSdl), renamed);
  };
}

/** Settings for a graph whose subgraphs do not run: nothing is probed, and every URL leads to the benchmark's server. */
export function offlineConfig(bench, { subgraphs }) {
  const url = bench.subgraphs.urls.users;
  return {
    reload: { health_check: "off" },
    subgraphs: Object.fromEntries(subgraphs.map(({ name }) => [name, { url }])),
  };
}

/** Serves version 0. `stage` writes the next version aside, and gives its id and the function that puts it in place. */
export async function serveVersions(bench, versionAt, config) {
  const artifact = join(mkdtempSync(join(bench.folder, "served-")), "supergraph.json");
  const staged = join(bench.folder, "staged.json");
  let number = 0;
  writeFileSync(artifact, serializeArtifact(versionAt(number)));
  const gateway = await startGateway(bench, "graphweld", { artifact, config });

  function stage() {
    const next = versionAt(++number);
    writeFileSync(staged, serializeArtifact(next));
    return { version: next.version, publish: () => renameSync(staged, artifact) };
  }

  /** Shows that the schema has changed, and not only the version in the header. */
  async function checkSchema() {
    const { body } = await post(gateway.url, { query: `{ __typename ${FIELD}${number} @skip(if: true) }` });
    assert.deepEqual(JSON.parse(body), { data: { __typename: "Query" } });
  }
  return { ...gateway, stage, checkSchema };
}

/** An operation that any graph answers without a subgraph. Gives the version that answered. */
export async function askTypename({ url }) {
  const { status, version, body } = await post(url, { query: "{ __typename }" });
  assert.deepEqual({ status, ...JSON.parse(body) }, { status: 200, data: { __typename: "Query" } });
  return version;
}

/** Publishes the staged version, and calls `ask` back to back until that version answers. */
export async function reload({ version, publish }, ask) {
  const deadline = performance.now() + 120_000;
  publish();
  while ((await ask()) !== version) assert(performance.now() < deadline, `Version ${version} did not go live.`);
}
