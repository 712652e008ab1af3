import { join } from "node:path";
import { ApolloGateway } from "@apollo/gateway";
import { ApolloServer } from "@apollo/server";
import { expect, it, onTestFinished } from "vitest";
import { artifactManager } from "../../dist/index.js";
import { startServices } from "../../examples/plain-services/services.js";
import { compose } from "../../src/index.js";
import { graphweld, repositoryRoot } from "../support/cli.js";
import { startDev } from "../support/dev.js";
import { embed } from "../support/embedded.js";
import { scratchFolder } from "../support/folder.js";
import { replaceFile, startGateway } from "../support/gateway.js";
import { unwrap } from "../support/inputs.js";

process.env.APOLLO_TELEMETRY_DISABLED = "1";
const folder = join(repositoryRoot, "examples/plain-services");
const QUERY = "{ bestsellers { title copies reviews(atLeast: 5) { stars } } }";

async function example() {
  const asked: string[] = [];
  const { env, stop } = await startServices((name) => asked.push(name));
  onTestFinished(stop);
  const artifact = unwrap(await compose({ config: join(folder, "subgraphs.yaml"), env }));
  const cwd = scratchFolder({ "supergraph.json": JSON.stringify(artifact) });
  const source = { artifact: join(cwd, "supergraph.json"), cacheDir: scratchFolder() };
  function expectAllBooks({ data, errors }) {
    expect(errors).toBeUndefined();
    expect(data.bestsellers).toHaveLength(100);
    expect(data.bestsellers[99]).toEqual({ title: "Volume 1", copies: 6, reviews: [{ stars: 5 }] });
    expect(asked.sort()).toEqual(["critics", "library", "stock"]);
  }
  return { artifact, cwd, source, expectAllBooks };
}

it.each(["compiled", "apollo"])("gets 100 books with their reviews in one request each, on %s", async (engine) => {
  const { artifact, expectAllBooks } = await example();
  expectAllBooks(await (await startGateway({ artifact, engine })).query(QUERY));
});

it("translates in an embedded Gateway", async () => {
  const { source, expectAllBooks } = await example();
  expectAllBooks(await (await embed({ supergraphSdl: artifactManager(source) })).query(QUERY));
});

it("translates in an ApolloGateway that has the manager's buildService", async () => {
  const { source, expectAllBooks } = await example();
  const manager = artifactManager(source);
  const gateway = new ApolloGateway({ supergraphSdl: manager, buildService: manager.buildService });
  const server = new ApolloServer({ gateway });
  await server.start();
  onTestFinished(() => server.stop());
  expectAllBooks((await server.executeOperation({ query: QUERY })).body.singleResult);
});

it("refuses the artifact in an ApolloGateway that has another buildService", async () => {
  const codes: unknown[] = [];
  const keep = ({ code }) => void codes.push(code);
  const { source, artifact } = await example();
  const manager = artifactManager({ ...source, logger: { debug: keep, info: keep, warn: keep, error: keep } });
  const loading = manager.initialize({ update() {}, async healthCheck() {}, getDataSource: () => ({}) });
  await expect.poll(() => codes).toContain("ARTIFACT_NEEDS_TRANSLATION");
  // The start ends only with an artifact that the gateway can serve.
  replaceFile(source.artifact, artifact.supergraphSdl);
  await (await loading).cleanup();
});

it("warns that other routers cannot serve the supergraph", async () => {
  const { status, stderr } = await graphweld(["print", "supergraph"], await example());
  expect([status, stderr]).toEqual([0, expect.stringContaining("requests to critics and library must be translated")]);
});

it("mocks plain services under dev", async () => {
  const dev = await startDev(folder, ["--mock"]);
  await expect.poll(dev.states).toMatchObject({ critics: "mocked" });
  const { data, errors } = await dev.query("{ books(first: 2) { reviews { stars } } }");
  expect([errors, data.books[0].reviews]).toEqual([undefined, expect.any(Array)]);
});
