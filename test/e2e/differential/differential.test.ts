import { graphql } from "graphql";
import { expect, it } from "vitest";
import { startGateway } from "../../support/gateway.js";
import { artifactOf } from "../../support/graph.js";
import { randomSource } from "../../support/random-operation.js";
import { startSubgraph } from "../../support/subgraph.js";
import { randomRequest } from "./operations.js";
import { lenientSchema, plainSchema, resolve, resolversFor, subgraphSdls } from "./twin-graph.js";

// For a longer search: DIFFERENTIAL_SEED=2 DIFFERENTIAL_RUNS=5000 npm run test:long -- differential
const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const runs = Number(process.env.DIFFERENTIAL_RUNS ?? 200);

function runPlain(schema, { query, variables }, world) {
  const fieldResolver = (object, args, _context, { fieldName }) => resolve(object, fieldName, args, world);
  const variableValues = Object.assign(Object.create(null), variables);
  return graphql({ schema, source: query, variableValues, rootValue: {}, fieldResolver });
}

/** The nulls that the errors left. Below a null, an executor may stop at any one error or go on to the others. */
function nullsIn({ data, errors = [] }) {
  const nulls = errors.map(({ path = ["(no path)"] }) => {
    let [value, depth] = [data, 0];
    for (; value && depth < path.length; depth += 1) value = value[path[depth]];
    return path.slice(0, depth).join(".");
  });
  return [...new Set(nulls)].sort();
}

it("answers generated operations as one plain schema does", { timeout: 60_000 + runs * 200 }, async () => {
  const urls = {};
  for (const [name, sdl] of Object.entries(subgraphSdls))
    urls[name] = (await startSubgraph(sdl, resolversFor(sdl))).url;
  const gateway = await startGateway({ artifact: artifactOf(subgraphSdls, (name) => urls[name]) });

  const random = randomSource(seed);
  let withErrors = 0;
  for (let run = 0; run < runs; run += 1) {
    const request = randomRequest(plainSchema, random);
    for (const faultRate of [0, 0.08]) {
      const world = { seed: run, faultRate };
      const response = await gateway.post(request, { headers: { authorization: JSON.stringify(world) } });
      const [actual, expected] = [await response.json(), await runPlain(plainSchema, request, world)];
      const about = JSON.stringify({ ...request, world, errors: actual.errors?.slice(0, 3) });

      // As text, because the order of keys counts.
      expect.soft(JSON.stringify(actual.data), about).toBe(JSON.stringify(expected.data));
      expect.soft(nullsIn(actual), about).toEqual(nullsIn(expected));
      if (!actual.errors) continue;
      withErrors += 1;
      const possible = (await runPlain(lenientSchema, request, world)).errors?.map(({ path }) => path.join(".")) ?? [];
      const paths = actual.errors.map(({ path }) => path?.join("."));
      expect
        .soft(
          paths.filter((path) => !possible.includes(path)),
          about,
        )
        .toEqual([]);
      expect.soft(new Set(paths).size, about).toBe(paths.length);
    }
  }
  expect(withErrors).toBeGreaterThan(runs / 4);
});
