import { expect, it } from "vitest";
import { engineDefaults } from "../../../../src/gateway/config/defaults.js";
import { describePlan } from "../../../../src/gateway/engine/compiled/describe-plan.js";
import { plannerService } from "../../../../src/gateway/engine/compiled/planner/service.js";
import { artifactOf, fed2 } from "../../../support/graph.js";

function describe(graph, query) {
  plannerService.load(1, artifactOf(graph).supergraphSdl, engineDefaults.limits);
  return describePlan(plannerService.plan(1, { query, operationName: undefined, values: new Map(), labels: [] }).value);
}

it("names the variable that @fromContext fills, and where its value comes from", () => {
  const shop = fed2(`type Query { shop: Shop }
    type Shop @key(fields: "id") @context(name: "shop") { id: ID! unit: String item: Item }
    type Item @key(fields: "id") { id: ID! price(unit: String @fromContext(field: "$shop { unit }")): Int }`);
  const { query, fetches } = describe({ shop }, "{ shop { item { price } } }").steps.at(-1);
  const [{ variable, paths }] = fetches[0].contexts;
  expect(query).toContain(`price(unit: $${variable})`);
  expect(paths).toEqual([["..", "... on Shop", "unit"]]);
});

it("shows the name under which an @interfaceObject gets its entities", () => {
  const media = fed2(`type Query { all: [Media] } interface Media @key(fields: "id") { id: ID! }
    type Book implements Media @key(fields: "id") { id: ID! }`);
  const stars = fed2('type Media @key(fields: "id") @interfaceObject { id: ID! stars: Int }');
  const [{ representations }] = describe({ media, stars }, "{ all { stars } }").steps[1].fetches;
  expect(representations).toContainEqual({ type: "Book", sentAs: "Media", inputs: "id" });
});
