import { composeServices } from "@apollo/composition";
import { lexicographicSortSchema, parse, printSchema } from "graphql";
import { expect, it } from "vitest";
import { buildApiSchema } from "../../src/artifact/api-schema.js";
import { fed2 } from "../support/graph.js";

const compose = (sdl: string) => composeServices([{ name: "a", url: "http://a", typeDefs: parse(sdl) }]);
const apiOf = (sdl: string) => buildApiSchema(compose(sdl).supergraphSdl).value;

it("leaves out every federation feature, as the composer's own API schema does", () => {
  const composed = compose(
    fed2(
      `directive @defer(label: String, if: Boolean! = true) on FRAGMENT_SPREAD | INLINE_FRAGMENT
       directive @upper on FIELD
       type Query {
         shop: Shop @authenticated @cacheTag(format: "shop")
         shops(first: Int): [Shop] @listSize(slicingArguments: ["first"]) @requiresScopes(scopes: [["read"]])
         secret: Secret @inaccessible
       }
       type Shop @key(fields: "id") @context(name: "shop") @cost(weight: 2) { id: ID! till: Till @tag(name: "x") }
       type Till @key(fields: "id") {
         id: ID!
         total(shop: ID @fromContext(field: "$shop { id }")): Int @policy(policies: [["owner"]]) @deprecated
       }
       type Secret @inaccessible { id: ID }`,
      "2.12",
    ),
  );
  const api = buildApiSchema(composed.supergraphSdl).value;
  const sorted = (schema) => printSchema(lexicographicSortSchema(schema));

  expect(sorted(api.schema)).toBe(sorted(composed.schema.toAPISchema().toGraphQLJSSchema()));
  expect(api.print().replace(/\s+/g, " ")).toBe(
    "directive @upper on FIELD type Query { shop: Shop shops(first: Int): [Shop] } " +
      "type Shop { id: ID! till: Till } type Till { id: ID! total: Int @deprecated } ",
  );
});

it("prints an object as the default value of a custom scalar", () => {
  expect(apiOf(fed2("scalar JSON type Query { find(where: JSON = { ids: [1] }): Int }")).print()).toBe(
    "scalar JSON\n\ntype Query {\n  find(where: JSON = {ids: [1]}): Int\n}\n",
  );
});

it.each([
  ["an unknown type", (sdl) => sdl.replace("a: Int", "a: Missing"), "Missing"],
  [
    "an unknown security feature",
    (sdl) => `${sdl}\nextend schema @link(url: "https://example.com/veil/v1.0", for: SECURITY)`,
    "veil",
  ],
])("refuses a supergraph with %s", (_, spoil, cause) => {
  expect(buildApiSchema(spoil(compose("type Query { a: Int }").supergraphSdl))).toMatchObject({
    ok: false,
    diagnostics: [{ code: "SUPERGRAPH_INVALID", message: expect.stringContaining(cause) }],
  });
});
