import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { globSync } from "tinyglobby";
import { expect, it, onTestFinished } from "vitest";
import { startShop } from "../../examples/shop/shop.js";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder, writeFiles } from "../support/folder.js";
import { projectFiles } from "../support/graph.js";
import { serveWith } from "../support/serving.js";
import { embeddingServer, freshClone, run, userEnv } from "./programs.js";

const read = (file: string) => readFileSync(join(repositoryRoot, file), "utf8");
const { dependencies, devDependencies } = JSON.parse(read("package.json"));

const consumer = `
import { type Artifact, artifactManager, compose, type Diagnostic, Gateway, type Outcome, readArtifact } from "graphweld";

const composed: Outcome<Artifact> = await compose({ config: "subgraphs.yaml" });
const stored = await readArtifact("supergraph.json");
const problems: readonly Diagnostic[] = stored.diagnostics;
const manager = artifactManager({ artifact: "supergraph.json" });
new Gateway({ supergraphSdl: manager });

export function misuse() {
  // @ts-expect-error This fails to fail if the types are lost and everything is any.
  return readArtifact(1);
}
const same = composed.ok && stored.ok && composed.value.digest === stored.value.digest;
console.log(JSON.stringify({ same, problems, initialize: typeof manager.initialize }));
`;

const compilerOptions = { strict: true, module: "nodenext", target: "es2022", skipLibCheck: false, types: ["node"] };

async function tarballOf(clone: string) {
  const [{ filename }] = JSON.parse(await run("npm", ["pack", "--json"], clone));
  return join(clone, filename);
}

it.each([
  [
    "a tarball, beside the oldest graphql that it takes",
    tarballOf,
    [`graphql@${dependencies.graphql.slice(1)}`],
    ["@apollo/server@4", "graphql@16.6.0"],
  ],
  ["a git URL", (clone: string) => `git+${pathToFileURL(clone)}`, [], ["@apollo/server@5"]],
])("composes, serves and has types when installed from %s", async (_, specifierOf, neighbours, apolloServer) => {
  const shop = await startShop();
  onTestFinished(shop.stop);
  const schemas = Object.keys(shop.urls).map((name) => [name, read(`examples/shop/${name}/schema.graphql`)]);
  const cwd = scratchFolder({
    ...projectFiles(Object.fromEntries(schemas), (name) => shop.urls[name]),
    "package.json": JSON.stringify({ private: true, type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["consumer.ts"] }),
    "consumer.ts": consumer,
  });
  const install = (specifiers) =>
    run("npm", ["install", "--save-exact", "--no-audit", "--no-fund", ...specifiers], cwd);
  await install([`@types/node@${devDependencies["@types/node"]}`, ...neighbours]);
  await install([await specifierOf(await freshClone(scratchFolder()))]);
  expect(globSync("**/node_modules/graphql/package.json", { cwd })).toEqual(["node_modules/graphql/package.json"]);

  const graphweld = join(cwd, "node_modules/.bin/graphweld");
  expect(await run(graphweld, ["compose"], cwd)).toContain("Composed 4 subgraphs");
  expect(await run(graphweld, ["print", "api"], cwd)).toContain("type Review {");

  const query = await serveWith(graphweld, [], { cwd, env: userEnv });
  expect(await query("{ order(id: 2) { buyer { name } } }")).toEqual({ data: { order: { buyer: { name: "Grace" } } } });

  await run(process.execPath, [join(repositoryRoot, "node_modules/typescript/bin/tsc")], cwd);
  expect(JSON.parse(await run(process.execPath, ["consumer.js"], cwd))).toEqual({
    same: true,
    problems: [],
    initialize: "function",
  });

  await install(apolloServer);
  writeFiles(cwd, { "consumer.ts": embeddingServer });
  await run(process.execPath, [join(repositoryRoot, "node_modules/typescript/bin/tsc"), "--skipLibCheck"], cwd);
  expect(JSON.parse(await run(process.execPath, ["consumer.js"], cwd))).toEqual({
    data: { order: { buyer: { name: "Grace" } } },
  });
});
