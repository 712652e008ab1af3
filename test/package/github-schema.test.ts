import { readFileSync } from "node:fs";
import { join } from "node:path";
import { schema as github } from "@octokit/graphql-schema";
import { buildClientSchema, printSchema } from "graphql";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";
import { repositoryRoot } from "../support/cli.js";
import { startGateway } from "../support/gateway.js";
import { composeServices, startPlainService } from "../support/plain-service.js";
import { startSubgraph } from "../support/subgraph.js";

const shopSdl = (name) =>
  globSync("*.graphql", { cwd: join(repositoryRoot, "examples/shop", name), absolute: true })
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");

it("joins GitHub's schema to the shop, and links users to their repositories", { timeout: 120_000 }, async () => {
  const schema = buildClientSchema(github.json);
  const repositoryOwner = ({ login }) => ({
    __typename: "User",
    repositories: { nodes: [{ name: `${login}-notes` }] },
  });
  const service = await startPlainService(printSchema(schema), { repositoryOwner }, { schema });
  const people = ["Ada", "Grace"].map((name, id) => ({ id, name }));
  const users = await startSubgraph(shopSdl("users"), { Query: { users: () => people } });
  const unused = ["products", "orders", "reviews"].map((name) => [name, { url: users.url, sdl: shopSdl(name) }]);
  const links = { "User.github": { query: "repositoryOwner", arguments: { login: "name" } } };
  const artifact = await composeServices({
    ...Object.fromEntries(unused),
    users,
    github: { ...service, adapt: { prefix: "GitHub_", links } },
  });
  const gateway = await startGateway({ artifact, config: { auth: { jwt: { secret: "s".repeat(40) } } } });

  const owner = (name) => ({ __typename: "GitHub_User", repositories: { nodes: [{ name: `${name}-notes` }] } });
  expect(await gateway.query("{ users { github { __typename repositories(first: 1) { nodes { name } } } } }")).toEqual({
    data: { users: people.map(({ name }) => ({ github: owner(name) })) },
  });
  expect(service.received).toHaveLength(1);
});
