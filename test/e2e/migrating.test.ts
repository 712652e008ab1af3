import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { SignJWT } from "jose";
import { expect, it } from "vitest";
import { bin } from "../support/cli.js";
import { codeBlocksOf, filesShownIn } from "../support/doc-samples.js";
import { scratchFolder } from "../support/folder.js";
import { startGateway } from "../support/gateway.js";
import { fed2 } from "../support/graph.js";
import { startPlainService } from "../support/plain-service.js";
import { answering, startSubgraph } from "../support/subgraph.js";

/** Runs a section's commands in a folder with its files, then serves the result. Any command that fails throws. */
async function follow(section: string, variables: Record<string, string>) {
  const blocks = codeBlocksOf("docs/migrating.md", section);
  const cwd = scratchFolder(filesShownIn(blocks));
  const commands = blocks.filter(({ lang, value }) => lang === "sh" && value !== "graphweld serve");
  const script = ['graphweld() { "$NODE" "$BIN" "$@"; }', ...commands.map(({ value }) => value)].join("\n");
  const env = { ...process.env, ...variables, NODE: process.execPath, BIN: bin, XDG_CACHE_HOME: scratchFolder() };
  await promisify(execFile)("sh", ["-ec", script], { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return startGateway({ cwd, env: variables });
}

it("takes a team from IntrospectAndCompose to serve", async () => {
  const users = await startSubgraph(fed2('type Query { me: User } type User @key(fields: "id") { id: ID! }'), {
    Query: { me: (_, __, { headers }) => ({ id: headers["x-user-id"] }) },
  });
  const orders = await startSubgraph(fed2('type User @key(fields: "id") { id: ID! orderCount: Int }'));
  const JWT_SECRET = "s".repeat(32);
  const gateway = await follow("From IntrospectAndCompose", {
    USERS_URL: users.url,
    ORDERS_URL: orders.url,
    JWT_SECRET,
  });

  orders.respondWith(answering(200, { data: { _entities: [{ orderCount: 2 }] } }, { "set-cookie": "cart=1" }));
  const token = await new SignJWT({ sub: "7" }).setProtectedHeader({ alg: "HS256" }).sign(Buffer.from(JWT_SECRET));
  const headers = { authorization: `Bearer ${token}`, "x-tenant": "acme" };
  const response = await gateway.post({ query: "{ me { id orderCount } }" }, { headers });

  expect(await response.json()).toEqual({ data: { me: { id: "7", orderCount: 2 } } });
  expect(response.headers.get("set-cookie")).toBe("cart=1");
  expect(orders.received.at(-1).headers).toMatchObject({ ...headers, "x-user-id": "7" });
  const read = (file: string) => readFileSync(join(gateway.cwd, file), "utf8");
  expect(read("subgraphs/orders.graphql")).toContain("orderCount");
  expect(read("supergraph.graphql")).toContain("enum join__Graph");
});

it("takes a team from schema stitching to serve", async () => {
  const books = [{ isbn: "1", title: "Emma" }];
  const library = await startPlainService(
    "type Query { books: [Book!]! booksByIsbn(isbns: [ID!]!): [Book]! } type Book { isbn: ID! title: String! }",
    { books },
  );
  const critics = await startPlainService(
    "type Query { reviewsForIsbn(isbn: ID!): [Critique!] } type Critique { body: String! }",
    { reviewsForIsbn: ({ isbn }) => [{ body: `On ${isbn}` }] },
  );
  const stitched = await startPlainService(`
    type Query { books: [Book!]! reviewsForIsbn(isbn: ID!): [Review!] }
    type Book { isbn: ID! title: String! reviews: [Review!] }
    type Review { body: String! }`);
  const urls = { LIBRARY_URL: library.url, CRITICS_URL: critics.url, STITCHED_URL: stitched.url };
  const gateway = await follow("From schema stitching", { ...urls, CRITICS_KEY: "key" });

  const query = "{ books { title reviews { __typename body } } }";
  const response = await gateway.post({ query }, { headers: { authorization: "Bearer ours" } });

  const reviews = [{ __typename: "Review", body: "On 1" }];
  expect(await response.json()).toEqual({ data: { books: [{ title: "Emma", reviews }] } });
  expect(library.received.at(-1).headers.authorization).toBe("Bearer ours");
  expect(critics.received.at(-1).headers).not.toHaveProperty("authorization");
  expect(critics.received.at(-1).headers["x-api-key"]).toBe("key");
});
