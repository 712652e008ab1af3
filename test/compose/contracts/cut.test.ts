import { Supergraph } from "@apollo/federation-internals";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildApiSchema } from "../../../src/artifact/api-schema.js";
import { serializeArtifact } from "../../../src/artifact/artifact.js";
import { parseArtifact } from "../../../src/artifact/parse.js";
import { composeProject } from "../../../src/compose/compose.js";
import { loadProject } from "../../../src/compose/config/load-project.js";
import { scratchFolder } from "../../support/folder.js";
import { fed2, projectFiles, projectOf } from "../../support/graph.js";

const tagged = (sdl) => sdl.replaceAll("#in", '@tag(name: "public")').replaceAll("#out", '@tag(name: "internal")');
const excluding = { exclude: ["internal"] };
const including = { include: ["public"] };

function cut(sdl, filter, header = fed2) {
  const narrowedTo = { name: "public", include: [], exclude: [], ...filter };
  return composeProject({ ...projectOf({ a: header(tagged(sdl)) }), narrowedTo });
}

function apiOf(outcome) {
  expect(outcome.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return buildApiSchema(outcome.value.supergraphSdl).value.print().replace(/\s+/g, " ").trim();
}

describe("a contract", () => {
  it.each([
    [
      "fields and arguments",
      "type Query { a(x: Int #out, y: Int): Int b: Int #out }",
      excluding,
      "type Query { a(y: Int): Int }",
    ],
    [
      "what returns or takes a hidden type",
      "type Query { a: Int b: T c(s: S): Int d(s: S #out): Int } type T #out { n: Int } scalar S #out",
      excluding,
      "type Query { a: Int d: Int }",
    ],
    [
      "emptied types and an emptied Mutation",
      "type Query { a: Int u: U e: E } union U = T type T { n: Int #out } enum E { X #out } type Mutation { m: T }",
      excluding,
      "type Query { a: Int }",
    ],
    [
      "enum values and input fields",
      "type Query { a(i: I): E } enum E { X Y #out } input I { p: Int q: Int! = 1 #out }",
      excluding,
      "enum E { X } input I { p: Int } type Query { a(i: I): E }",
    ],
    [
      "unreachable types, whatever they require",
      "type Query { a: Int b(i: I): T #out } type T { t: T } input I { p: Int! #out q: Int }",
      excluding,
      "type Query { a: Int }",
    ],
    [
      "no implementation of a returned interface",
      "type Query { n: N b: Int #out } interface N { id: ID } type A implements N { id: ID } type B implements N #out { id: ID }",
      excluding,
      "type A implements N { id: ID } interface N { id: ID } type Query { n: N }",
    ],
    [
      "a type that only shares an interface",
      "type Query { a: A b: B #out } interface N { id: ID } type A implements N { id: ID } type B implements N { id: ID }",
      excluding,
      "type A implements N { id: ID } interface N { id: ID } type Query { a: A }",
    ],
    [
      "untagged fields and unions, with include",
      "type Query { t(e: E): T #in u: U #in b: Int } type T #in { n: Int m: Int #out } union U = T enum E { X }",
      { ...including, ...excluding },
      "enum E { X } type Query { t(e: E): T } type T { n: Int }",
    ],
    [
      "what is @inaccessible, even when included",
      "type Query #in { a: Int b: Int @inaccessible }",
      including,
      "type Query { a: Int }",
    ],
  ])("hides %s", (_name, sdl, filter, api) => {
    expect(apiOf(cut(sdl, filter))).toBe(api);
  });

  it("follows renamed directives", () => {
    const imports = '[{ name: "@tag", as: "@label" }, { name: "@inaccessible", as: "@private" }]';
    const header = (sdl) =>
      `extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ${imports}) ${sdl}`;
    const sdl = 'type Query { a: Int b: Int @label(name: "internal") c: Int @private }';
    expect(apiOf(cut(sdl, excluding, header))).toBe("type Query { a: Int }");
  });

  it("hides the fields that a hidden @interfaceObject lends", () => {
    const graph = {
      a: fed2(
        'type Query { a: A } interface N @key(fields: "id") { id: ID! } type A implements N @key(fields: "id") { id: ID! }',
      ),
      b: fed2(tagged('type N @key(fields: "id") @interfaceObject #out { id: ID! margin: Int }')),
    };
    const narrowedTo = { name: "public", include: [], ...excluding };
    expect(apiOf(composeProject({ ...projectOf(graph), narrowedTo }))).toBe("type A { id: ID! } type Query { a: A }");
  });

  it.each([
    ["CONTRACT_HIDES_REQUIRED", "Query.a(x:)", "type Query {\na(x: Int! #out): Int }"],
    ["CONTRACT_HIDES_REQUIRED", "I.s", "type Query { a(i: I): Int } scalar S #out input I { n: Int\ns: S! }"],
    [
      "CONTRACT_DEFAULT_HIDDEN",
      "Query.a(i:)",
      "type Query {\na(i: [I] = [{ e: Y }]): Int } input I { e: E } enum E { X Y #out }",
    ],
    [
      "CONTRACT_BREAKS_INTERFACE",
      "A.n",
      "type Query { n: N } interface N { id: ID n: Int } type A implements N { id: ID\nn: Int #out }",
    ],
    ["CONTRACT_EMPTY", "Query", "\ntype Query { a: T } type T #out { n: Int }"],
  ])("reports %s at %s", (code, coordinate, sdl) => {
    expect(cut(sdl, excluding)).toMatchObject({
      ok: false,
      diagnostics: [
        { code, coordinate, message: expect.stringMatching(/^Contract public /), help: expect.any(String) },
      ],
    });
    expect(cut(sdl, excluding).diagnostics[0].locations[0]).toMatchObject({ file: "a.graphql", line: 2 });
  });

  it("is recorded in its artifact, under the digest", () => {
    const text = serializeArtifact(cut("type Query { a: Int b: Int #out }", excluding).value);
    expect(parseArtifact({ file: "a.json", text }).value.contract).toEqual({
      name: "public",
      include: [],
      ...excluding,
    });
    const renamed = parseArtifact({ file: "a.json", text: text.replace('"public"', '"other"') });
    expect(renamed.diagnostics[0].code).toBe("ARTIFACT_DIGEST_MISMATCH");
  });
});

describe("the config", () => {
  const files = projectFiles({ a: fed2(tagged("type Query { a: Int b: Int #out }")) });
  const load = (contracts) =>
    loadProject(
      `${scratchFolder({ ...files, "subgraphs.yaml": `${files["subgraphs.yaml"]}contracts:\n${contracts}` })}/subgraphs.yaml`,
    );

  it.each(['  "../up": {}', "  a.b: {}", "  public: {}\n  Public: {}"])(
    "refuses the names in %j",
    async (contracts) => {
      expect(await load(contracts)).toMatchObject({ ok: false, diagnostics: [{ code: "CONFIG_INVALID" }] });
    },
  );

  it.each([
    ["intenral", "error", "Did you mean internal?"],
    ["staff", "error", "other tags include internal"],
    ["[internal, staff]", "warning", "take it off the list"],
  ])("reports the unknown tag in exclude: %s", async (tags, severity, help) => {
    const { value } = await load(`  public:\n    exclude: ${tags}`);
    expect(composeProject({ ...value, narrowedTo: value.contracts[0] }).diagnostics).toMatchObject([
      { code: "CONTRACT_TAG_UNKNOWN", severity, help: expect.stringContaining(help), locations: [{ line: 8 }] },
    ]);
  });
});

it("gives, for random graphs and tags, a named error or a valid supergraph that shows nothing excluded", () => {
  const tag = fc.oneof({ weight: 7, arbitrary: fc.constant("#in") }, fc.constant(""), fc.constant("#in #out"));
  const output = fc.constantFrom("Int", "A", "[B!]", "N", "U", "E", "S");
  const input = fc.constantFrom("Int", "Int!", "E", "E = Y", "I", "I = { q: 1 }", "S");
  const template = `type Query { k: Int #in z: Int #out a(x: $in $t): $out $t b: $out $t c: $out $t } type Mutation $t { m(x: $in $t): $out $t }
    interface N $t { id: ID $t } type A implements N $t { id: ID $t f: $out $t } type B implements N $t { id: ID $t g(x: $in $t): $out $t }
    union U $t = A | B enum E $t { X $t Y $t } input I $t { p: S $t q: Int $t } scalar S $t`;
  const holes = { $t: tag, $in: input, $out: output };
  const sdls = fc.tuple(...template.split(/(\$\w+)/).map((piece) => holes[piece] ?? fc.constant(piece)));
  const outcomes = new Set();

  fc.assert(
    fc.property(sdls, fc.boolean(), (pieces, includes) => {
      const outcome = cut(pieces.join(""), { ...excluding, ...(includes && including) });
      outcomes.add(outcome.ok);
      const errors = outcome.diagnostics.filter(({ severity }) => severity === "error");
      for (const { code } of errors)
        expect(code).toMatch(/^CONTRACT_(HIDES_REQUIRED|DEFAULT_HIDDEN|BREAKS_INTERFACE)$/);
      if (!outcome.ok) return;
      const supergraph = Supergraph.build(outcome.value.supergraphSdl);
      const elementsOf = (schema) => [...schema.allNamedSchemaElement()];
      const shown = new Set(elementsOf(supergraph.apiSchema()).map(({ coordinate }) => coordinate));
      const excluded = elementsOf(supergraph.schema).filter((element) =>
        element.appliedDirectivesOf("tag").some((applied) => applied.arguments().name === "internal"),
      );
      expect(excluded.length).toBeGreaterThan(0);
      expect(excluded.map(({ coordinate }) => coordinate).filter((each) => shown.has(each))).toEqual([]);
      expect(shown).toContain("Query.k");
    }),
    { seed: 8, numRuns: 40 },
  );
  expect(outcomes).toEqual(new Set([true, false]));
});
