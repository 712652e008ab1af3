import { describe, expect, it } from "vitest";
import { composeProject } from "../../src/compose/compose.js";
import { pruneSupergraph } from "../../src/compose/composer/prune.js";
import { ComposeMemory } from "../../src/compose/memory.js";
import { artifactOf, fed2, projectOf } from "../support/graph.js";
import { randomSource } from "../support/random-operation.js";
import { randomSave } from "../support/random-save.js";

const shop = {
  products: `
    type Query { product(filter: Filter): Product stats: Stats more: Stats }
    interface Named { name: String }
    type Product implements Named @key(fields: "id") { id: ID! name: String weight: Int sku: ID size: Size money: Money }
    type Stats { count: Int mean: Float inner: Size }
    type Size { width: Int height: Int unit: Unit }
    type Money { amount: Int }
    enum Unit { CM INCH }
    input Filter { text: String unit: Unit = CM }
    enum Unused { A }`,
  shipping: `
    schema { query: Root }
    type Root { carriers: [Carrier] }
    extend type Product @key(fields: "id") { id: ID! @external weight: Int @external cost: Int @requires(fields: "weight") days: Int }
    type Carrier { title: String rate: Money best: Product @provides(fields: "weight") }
    type Money { amount: Int }`,
  reviews: fed2(`
    type Query { reviews: [Review] found: Found }
    type Mutation { review(text: String): Review flag: Boolean }
    union Found = Review | Product
    type Review @key(fields: "id") { id: ID! body: String product: Product paid: Money }
    type Product @key(fields: "id") { id: ID! stars: Int votes: Int sku: ID @override(from: "products") }
    "An amount" type Money @shareable { amount: Int } # @external @inaccessible @tag @requires`),
};

/** Composes each graph in turn with one memory, holds each outcome to the full path's, and counts the shortcuts. */
function replay(...graphs) {
  const memory = new ComposeMemory();
  const outcomes = graphs.map((graph) => composeProject(projectOf(graph), { memory }));
  expect(outcomes).toEqual(graphs.map((graph) => composeProject(projectOf(graph), { inFull: true })));
  return { last: outcomes.at(-1), taken: Object.fromEntries(memory.composer.taken) };
}

const edited = (name, from, to, graph = shop) => ({ ...graph, [name]: graph[name].replace(from, to) });

describe("composing with shortcuts", () => {
  it("gives what the full path gives, through random saves", { timeout: 3_600_000 }, () => {
    const taken = new Set();
    const verdicts = new Set();
    for (let seed = 1; seed <= Number(process.env.SHORTCUT_SEEDS ?? 6); seed += 1) {
      const random = randomSource(seed * 7919);
      const memory = new ComposeMemory();
      let good = shop;
      for (let save = 0; save < 10; save += 1) {
        const graph = save === 0 ? shop : randomSave(good, shop, random);
        const full = composeProject(projectOf(graph), { inFull: true });
        expect(composeProject(projectOf(graph), { memory }), `seed ${seed}, save ${save}`).toEqual(full);
        verdicts.add(full.ok);
        if (full.ok) good = graph;
      }
      for (const shortcut of memory.composer.taken.keys()) taken.add(shortcut);
    }
    expect([...taken].sort()).toEqual(["pruned", "spliced", "upgrade kept", "verdict kept"]);
    expect(verdicts.size).toBe(2);
  });

  it.each([
    ["a description", "products", "type Stats", '"Figures" type Stats'],
    ["a description in a renamed root", "shipping", "carriers", '"All" carriers'],
    ["a description of the first root field", "products", "product(", '"One" product('],
    ["a scalar field of an entity", "reviews", "votes: Int", "votes: Int views: Int"],
    ["a line above a hint", "products", "enum Unused", "\n\nenum Unused"],
  ])("splices %s", (_what, name, from, to) => {
    const { last, taken } = replay(shop, edited(name, from, to));
    expect(last.ok).toBe(true);
    expect(taken).toEqual({ pruned: 1, "verdict kept": 1, spliced: 1 });
  });

  it("splices a root field in a graph too wide to slice", () => {
    const sdl = (number) => `type Query { a${number}: Int b${number}: Int }`;
    const wide = Object.fromEntries(Array.from({ length: 50 }, (_, number) => [`s${number}`, sdl(number)]));
    expect(replay(wide, edited("s7", "a7", 'c7: ID "First" a7', wide)).taken.spliced).toBe(1);
  });

  it("splices an entity whose external field only another type's nested field set uses", () => {
    const graph = {
      a: `type Query { cart: Cart } type Cart @key(fields: "id") { id: ID! owner: User }
        type User @key(fields: "id") { id: ID! home: Place } type Place { city: String }`,
      b: `extend type User @key(fields: "id") { id: ID! @external home: Place @external } type Place { city: String }
        extend type Cart @key(fields: "id") {
          id: ID! @external owner: User @external tax: Int @requires(fields: "owner { home { city } }")
        }`,
    };
    const { last, taken } = replay(graph, edited("a", "home: Place", "home: Place age: Int", graph));
    expect([last.ok, taken.spliced]).toEqual([true, 1]);
  });

  it("reuses subgraphs that are read from another place, and points hints and errors there", () => {
    const at = (id, graph, url = "http://localhost:1") => ({
      subgraphs: projectOf(graph, () => url).subgraphs.map((subgraph) => ({
        ...subgraph,
        declaredAt: { file: "subgraphs.yaml", line: id.length, column: 1 },
        sources: subgraph.sources.map((source) => ({ ...source, revision: { kind: "commit", id } })),
      })),
    });
    const memory = new ComposeMemory();
    const compose = (...project) => {
      const outcome = composeProject(at(...project), { memory });
      expect(outcome).toEqual(composeProject(at(...project), { inFull: true }));
      return new Set(outcome.diagnostics.flatMap(({ locations }) => locations.map(({ revision }) => revision.id)));
    };
    compose("a", shop);
    expect(compose("bb", edited("reviews", "votes: Int", "votes: Int views: Int"))).toEqual(new Set(["bb"]));
    expect(memory.composer.taken.get("spliced")).toBe(1);
    expect(compose("ccc", edited("products", "amount: Int", "amount: ID"))).toEqual(new Set(["ccc"]));
    expect(compose("a", shop, "http://localhost:2")).toEqual(new Set(["a"]));
  });

  it("merges again when a description brings a hint", () => {
    const { last, taken } = replay(shop, edited("products", "type Money", '"Cash" type Money'));
    expect(last.diagnostics.map(({ code }) => code)).toContain("INCONSISTENT_DESCRIPTION");
    expect(taken.spliced).toBeUndefined();
  });

  it("refuses a scalar field that some query cannot reach", () => {
    const { last } = replay(shop, edited("products", "amount: Int", "amount: Int cents: Int"));
    expect(last.diagnostics.map(({ code }) => code)).toContain("SATISFIABILITY_ERROR");
  });

  it("upgrades an unchanged subgraph again when another starts to share its field", () => {
    const { last } = replay(shop, edited("shipping", "days: Int", "days: Int name: String"));
    expect(last.ok).toBe(true);
  });

  it("reports the first errors before it searches for more", () => {
    const events = [];
    const outcome = composeProject(projectOf(edited("products", "mean: Float", "mean: Missing")), {
      onPhase: (name) => events.push(name),
      onEarlyErrors: (errors) => events.push(errors),
    });
    expect(outcome.ok).toBe(false);
    expect(events.slice(events.indexOf("checking subgraphs") + 1)[0]).toEqual(outcome.diagnostics);
    expect(events.indexOf("merging")).toBeGreaterThan(events.findIndex(Array.isArray));
  });

  it.each(["merging", "checking satisfiability"])("can be given up at %s, and then go on", (phase) => {
    const memory = new ComposeMemory();
    const onPhase = (name) => {
      if (name === phase) throw new Error("Outdated");
    };
    expect(() => composeProject(projectOf(shop), { memory, onPhase })).toThrow("Outdated");
    expect(composeProject(projectOf(shop), { memory })).toEqual(composeProject(projectOf(shop), { inFull: true }));
  });

  it("prunes what cannot decide satisfiability, and keeps what can", () => {
    const { supergraphSdl } = artifactOf(shop);
    const pruned = pruneSupergraph(supergraphSdl, ["Query", "Product", "Stats", "Size", "Unused"]);
    for (const kept of ["stats:", "weight:", "cost:", "stars:", "name:"]) expect(pruned).toContain(kept);
    for (const gone of ["more:", "mean:", "votes:", "Unused"]) expect(pruned).not.toContain(gone);
  });
});
