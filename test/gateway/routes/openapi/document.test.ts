import { buildSchema } from "graphql";
import { expect, it } from "vitest";
import { loadRoutes } from "../../../../src/gateway/routes/load.js";
import { openApiOf } from "../../../../src/gateway/routes/openapi/document.js";
import { scratchFolder } from "../../../support/folder.js";
import { unwrap } from "../../../support/inputs.js";

it("gives each default as a value that its own schema allows", async () => {
  const schema = buildSchema("input F { id: ID } type Query { echo(id: ID, tags: [Int!], text: String, f: F): Int }");
  const folder = scratchFolder({
    "echo.graphql": `query ($id: ID = 7, $tags: [Int!] = 1, $text: String = null, $f: F = { id: 8 }) {
      echo(id: $id, tags: $tags, text: $text, f: $f)
    }`,
  });
  const entries = { "GET /echo": "echo.graphql", "POST /echo": "echo.graphql" };
  const routes = unwrap(await loadRoutes(entries, { folder, placeOf: () => [] }));

  const { get, post } = JSON.parse(openApiOf(routes, schema, "1", "none")).paths["/echo"];

  const inUrl = get.parameters.map(({ schema, content }) => schema ?? content["application/json"].schema);
  const inBody = Object.values(post.requestBody.content["application/json"].schema.properties);
  expect(inUrl.map((each) => each.default)).toEqual(["7", [1], undefined, { id: "8" }]);
  expect(inBody.map((each) => each.default)).toEqual(["7", [1], null, { id: "8" }]);
});
