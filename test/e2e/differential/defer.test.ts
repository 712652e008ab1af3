import { graphql, Kind, parse, print, visit } from "graphql";
import { expect, it } from "vitest";
import { ACCEPTS_DEFER, merged, partsOf } from "../../support/deferred.js";
import { startGateway } from "../../support/gateway.js";
import { artifactOf } from "../../support/graph.js";
import { randomSource } from "../../support/random-operation.js";
import { startSubgraph } from "../../support/subgraph.js";
import { randomRequest } from "./operations.js";
import { lenientSchema, plainSchema, resolve, resolversFor, subgraphSdls } from "./twin-graph.js";

const seed = Number(process.env.DIFFERENTIAL_SEED ?? 1);
const runs = Number(process.env.DIFFERENTIAL_RUNS ?? 40);

const defer = { kind: Kind.DIRECTIVE, name: { kind: Kind.NAME, value: "defer" } };

/** Defers some fragments, and wraps some fields in new ones. A few fields stay outside as well. */
function withDefers(query, { chance }) {
  const deferSome = (node) => {
    if (node.kind !== Kind.FIELD) return chance(0.4) ? { ...node, directives: [...node.directives, defer] } : node;
    if (!chance(0.2)) return node;
    const selectionSet = { kind: Kind.SELECTION_SET, selections: [node] };
    return [{ kind: Kind.INLINE_FRAGMENT, directives: [defer], selectionSet }, ...(chance(0.15) ? [node] : [])];
  };
  return print(
    visit(parse(query), {
      SelectionSet: { leave: (set) => ({ ...set, selections: set.selections.flatMap(deferSome) }) },
    }),
  );
}

function runPlain(schema, { query, variables }, world) {
  const fieldResolver = (object, args, _context, { fieldName }) => resolve(object, fieldName, args, world);
  const variableValues = Object.assign(Object.create(null), variables);
  return graphql({ schema, source: query, variableValues, rootValue: {}, fieldResolver });
}

/** As text that does not depend on the order of keys, which parts change. */
const canonical = (data) =>
  JSON.stringify(data, (_key, value) =>
    value && typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );

it("delivers in parts what one plain schema answers whole", { timeout: 60_000 + runs * 500 }, async () => {
  const subgraphs = {};
  for (const [name, sdl] of Object.entries(subgraphSdls)) subgraphs[name] = await startSubgraph(sdl, resolversFor(sdl));
  const gateway = await startGateway({ artifact: artifactOf(subgraphSdls, (name) => subgraphs[name].url) });

  const random = randomSource(seed);
  let inParts = 0;
  for (let run = 0; run < runs; run += 1) {
    const whole = randomRequest(plainSchema, random);
    const request = { ...whole, query: withDefers(whole.query, random) };
    for (const faultRate of [0, 0.08]) {
      const world = { seed: run, faultRate };
      const headers = { authorization: JSON.stringify(world), accept: ACCEPTS_DEFER };
      const parts = await partsOf(await gateway.post(request, { headers }));
      const about = JSON.stringify({ ...request, world }).replace(/(\\n| )+/g, " ");
      const [actual, expected] = [merged(parts), await runPlain(plainSchema, whole, world)];
      if (parts.length > 1) {
        inParts += 1;
        expect
          .soft(
            parts.map(({ hasNext }) => hasNext),
            about,
          )
          .toEqual(parts.map((part) => part !== parts.at(-1)));
      }
      expect.soft(actual.errors.length > 0, about).toBe(expected.errors !== undefined);
      // A null climbs less far from a deferred fragment, so with errors the data may rightly differ.
      if (!expected.errors) expect.soft(canonical(actual.data), about).toBe(canonical(expected.data));
      const possible = (await runPlain(lenientSchema, whole, world)).errors?.map(({ path }) => path.join(".")) ?? [];
      const paths = actual.errors.map(({ path }) => path?.join("."));
      expect
        .soft(
          paths.filter((path) => !possible.includes(path)),
          about,
        )
        .toEqual([]);
    }
  }
  expect(inParts).toBeGreaterThan(runs);
  const sent = Object.values(subgraphs).flatMap(({ received }) => received);
  expect(sent.filter(({ query }) => query.includes("@defer"))).toEqual([]);
});
