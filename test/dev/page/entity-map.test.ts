import { expect, it } from "vitest";
import { mapOf } from "../../../src/dev/page/entity-map.js";
import { artifactOf, fed2 } from "../../support/graph.js";

it("gives each subgraph's keys and own fields, with the most joined entity first", () => {
  const artifact = artifactOf({
    "user-accounts": fed2(`type Query { me: User } type Plain { a: Int }
      type Account @key(fields: "id") { id: ID! }
      type User @key(fields: "id") @key(fields: "email") { id: ID! email: String! age: Int }`),
    rules: fed2(`type User @key(fields: "id") { id: ID! age: Int @external adult: Boolean @requires(fields: "age") }`),
    posts: fed2(`type Query { author: User } type User @key(fields: "id", resolvable: false) { id: ID! }`),
  });

  expect(mapOf(artifact)).toEqual({
    version: artifact.version,
    subgraphs: ["posts", "rules", "user-accounts"],
    entities: [
      {
        name: "User",
        parts: [
          { subgraph: "posts", keys: ["id"], resolvable: false, fields: ["id"] },
          { subgraph: "rules", keys: ["id"], resolvable: true, fields: ["id", "adult"] },
          { subgraph: "user-accounts", keys: ["id", "email"], resolvable: true, fields: ["id", "age", "email"] },
        ],
      },
      { name: "Account", parts: [{ subgraph: "user-accounts", keys: ["id"], resolvable: true, fields: ["id"] }] },
    ],
  });
});

it("counts an interface with a key as an entity", () => {
  const { entities } = mapOf(
    artifactOf({
      a: fed2(`type Query { media: Media } interface Media @key(fields: "id") { id: ID! }
        type Book implements Media @key(fields: "id") { id: ID! }`),
      b: fed2(`type Media @key(fields: "id") @interfaceObject { id: ID! stars: Int }`),
    }),
  );
  expect(entities.map(({ name, parts }) => [name, parts.map(({ fields }) => fields)])).toEqual([
    ["Media", [["id"], ["id", "stars"]]],
    ["Book", [["id"]]],
  ]);
});
