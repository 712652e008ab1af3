import { expect, it } from "vitest";
import { coordinatesOf, federated, findingsFor, placesIn } from "../../../support/lint.js";

const CODE = "NON_NULL_FIELD_CROSSES_SUBGRAPHS";
const find = (graph) => findingsFor(CODE, federated(graph));
const user = (fields = "") => `type User @key(fields: "id") { id: ID! ${fields} }`;
const climbOf = ({ message }) => message.replace(/.*the null takes /, "");

it("names the field, both subgraphs, the climb and the fix", () => {
  const [finding, ...rest] = find({
    users: `\ntype Query { me: User! }\n${user("name: String!")}`,
    orders: `\n${user("\n  spent: Int!\n  note: String")}`,
  });
  expect(rest).toEqual([]);
  expect(finding.message).toBe(
    "User.spent is non-null, but orders resolves it for the User that users returns. If orders is down, the null takes the whole response: User.spent → Query.me.",
  );
  expect(placesIn(finding)).toEqual(["orders.graphql:3:3", "users.graphql:2:14"]);
  expect(finding.help).toContain("(spent: Int)");
});

it.each([
  ["me: User", "Query.me: User.spent → Query.me."],
  ["all: [User]!", "an item of Query.all: User.spent → Query.all."],
  ["all: [[User!]]!", "an item of Query.all: User.spent → Query.all."],
  ["all: [User!]", "the whole list Query.all: User.spent → Query.all."],
  ["all: [[User!]!]!", "the whole response: User.spent → Query.all."],
  ["me: User team: Team", "Query.team: User.spent → Team.lead → Query.team."],
  ["me: User team: Team!", "the whole response: User.spent → Team.lead → Query.team."],
  ["hit: Hit", "Query.hit: User.spent → Team.lead → Query.hit."],
])("follows the worst way up from %s", (root, climb) => {
  const users = `type Query { ${root} } union Hit = Team type Team { lead: User! parent: Team! } ${user()}`;
  expect(find({ users, orders: user("spent: Int!") }).map(climbOf)).toEqual([climb]);
});

it("lists the worst case first, and climbs only along paths that hop", () => {
  const found = find({
    users: `type Query { me: User! } ${user("age: Int!")}`,
    orders: `type Query { buyer: User } ${user("spent: Int!")}`,
  });
  expect(found.map(climbOf)).toEqual([
    "the whole response: User.spent → Query.me.",
    "Query.buyer: User.age → Query.buyer.",
  ]);
});

it("leaves alone keys, shared fields, root fields and what clients cannot select", () => {
  const org = "type Org @shareable { id: ID! }";
  const keyed = (fields) => `${org} type User @key(fields: "id org { id }") { id: ID! org: Org! ${fields} }`;
  const found = find({
    users: `type Query { me: User! } ${keyed("name: String! @shareable own: Int!")}`,
    orders: `type Query { count: Int! buyer: User @inaccessible } ${keyed("name: String! @shareable secret: Int! @inaccessible")}`,
  });
  expect(found).toEqual([]);
});

it("leaves alone the @external key of a Federation 1 extension", () => {
  const found = findingsFor(CODE, {
    users: `type Query { a: Int } ${user("name: String!")}`,
    orders: `type Query { buyer: User } extend type User @key(fields: "id") { id: ID! @external spent: Int! }`,
  });
  expect(coordinatesOf(found)).toEqual(["User.name"]);
});

it("honours @provides, nested too, on the paths that have it", () => {
  const types = (mark) => `${user(`name: String! ${mark} home: Home! ${mark}`)} type Home { city: String! ${mark} }`;
  const graph = (more) => ({
    users: `type Query { a: Int } ${types("@shareable")}`,
    reviews: `type Query { author: User! @provides(fields: "name home { city }") ${more} } ${types("@external")}`,
  });
  expect(find(graph(""))).toEqual([]);
  expect(find(graph("editor: User")).map(climbOf)).toEqual([
    "Query.editor: User.home → Query.editor.",
    "Query.editor: User.name → Query.editor.",
  ]);
});

it("counts @requires as a hop, and blames the subgraph that is needed", () => {
  const found = find({
    users: `type Query { a: Int } ${user("age: Int")}`,
    orders: `type Query { buyer: User } ${user('age: Int @external limit: Int! @requires(fields: "age")')}`,
  });
  expect(found.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^User.limit .* orders resolves it with @requires.* If users is down/),
  ]);
});

it("reports a field of an @interfaceObject once, and the hop back from one", () => {
  const media = (name) => `type ${name} implements Media @key(fields: "id") { id: ID! title: String! }`;
  const graph = (root) => ({
    library: `type Query { all: [Media] } interface Media @key(fields: "id") { id: ID! title: String! } ${media("Book")} ${media("Film")}`,
    ratings: `type Query { ${root} } type Media @key(fields: "id") @interfaceObject { id: ID! stars: Int! }`,
  });
  expect(coordinatesOf(find(graph("a: Int")))).toEqual(["Media.stars"]);
  expect(coordinatesOf(find(graph("top: Media!")))).toEqual(["Book.title", "Film.title", "Media.stars"]);
});

it("knows which implementations a subgraph can return", () => {
  const found = find({
    search: `type Query { hit: Hit! } interface Hit { id: ID! } type Page implements Hit { id: ID! } ${user()}`,
    users: `interface Hit { id: ID! } type User implements Hit @key(fields: "id") { id: ID! name: String! }`,
  });
  expect(found).toEqual([]);
});

it.each(['from: "users"', 'from: "users", label: "percent(5)"'])("sees the hop that @override(%s) makes", (args) => {
  const found = find({
    users: `type Query { me: User } ${user("spent: Int!")}`,
    orders: user(`spent: Int! @override(${args})`),
  });
  expect(found.map(({ message }) => message)).toEqual([expect.stringContaining("If orders is down")]);
});

it("copes with 2^30 paths, and shortens the one that it shows", () => {
  const levels = Array.from({ length: 30 }, (_, at) => `type T${at} { a: T${at + 1}! b: T${at + 1}! }`);
  const users = `type Query { top: T0 } ${levels.join(" ")} type T30 { user: User! } ${user()}`;
  expect(find({ users, orders: user("spent: Int!") }).map(climbOf)).toEqual([
    "Query.top: User.spent → T30.user → T29.a → T28.a → T27.a → T26.a → T25.a → (25 more) → Query.top.",
  ]);
});
