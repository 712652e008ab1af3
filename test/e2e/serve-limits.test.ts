import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { getIntrospectionQuery } from "graphql";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFederation } from "../support/federation.js";

const sdl = `
  enum Colour { GREEN }
  input Paint { colour: Colour }
  type Query {
    number(x: Int, paint: Paint): Int
    self: Query
    text(length: Int): String
    page(first: Int): [Query] @listSize(slicingArguments: ["first"])
    dear: Int @cost(weight: 60)
  }`;
const Query = { number: () => 1, self: () => ({}), text: (_, { length }) => "x".repeat(length), page: () => [] };
const start = (options) => startFederation({ a: [sdl, { Query }] }, options);

const times = (length: number, make: (n: number) => string) => Array.from({ length }, (_, n) => make(n)).join(" ");
const deep = (depth: number, leaf = "number") => `${"self { ".repeat(depth - 1)}${leaf}${" }".repeat(depth - 1)}`;
const chain = (length: number, body: (next: string) => string) =>
  `{ ...F0 } ${times(length, (n) => `fragment F${n} on Query { ${body(`...F${n + 1}`)} }`)} fragment F${length} on Query { number }`;
/** The first error's code, and the key that it names. */
const verdictOf = ({ errors }) =>
  errors ? `${errors[0].extensions.code} ${/\(([a-z_.]+)\)\.$/.exec(errors[0].message)?.[1] ?? ""}`.trim() : "served";

describe.each(["compiled", "apollo"])("the %s engine", (engine) => {
  it("by default serves what real clients send, and refuses hostile operations and bodies", async () => {
    const { gateway, a } = await start({ engine });
    const everything = { specifiedByUrl: true, directiveIsRepeatable: true, schemaDescription: true };
    const introspection = getIntrospectionQuery({
      ...everything,
      inputValueDeprecation: true,
      oneOf: true,
      typeDepth: 100,
    });
    const refused = [
      [`{ ${deep(51)} }`, "MAX_DEPTH_LIMIT limits.max_depth"],
      [chain(50, (next) => `self { ${next} }`), "MAX_DEPTH_LIMIT limits.max_depth"],
      [
        `{ a: self { ...F } b: self { ...F } } fragment F on Query { ${times(250, (n) => `a${n}: number`)} }`,
        "MAX_ALIASES_LIMIT limits.max_aliases",
      ],
      [`{ number ... { ${times(500, (n) => `a${n}: number`)} } }`, "MAX_ROOT_FIELDS_LIMIT limits.max_root_fields"],
      [chain(60, (next) => `${next} ${next}`), "MAX_HEIGHT_LIMIT limits.max_fields"],
      [chain(8, (next) => `${next} ${next} number(x: "${"x".repeat(50_000)}")`), "MAX_HEIGHT_LIMIT limits.max_fields"],
      [
        `${times(200, (n) => `query Q${n} { ...F }`)} fragment F on Query { ${"number ".repeat(100)} }`,
        "MAX_HEIGHT_LIMIT limits.max_fields",
      ],
      [chain(1800, (next) => next), "MAX_RECURSION_LIMIT limits.max_nesting"],
      ["{ ...A } fragment A on Query { self { ...B } } fragment B on Query { ...A }", "GRAPHQL_VALIDATION_FAILED"],
      [`{ ${times(2400, (n) => `number(x: ${n})`)} }`, "GRAPHQL_VALIDATION_FAILED"],
      [`${"\n".repeat(500_000)}{ number(${"x: 1 ".repeat(4000)}) }`, "GRAPHQL_VALIDATION_FAILED"],
      [
        `{ __schema { ${times(21, (n) => `a${n}: types { name }`)} } }`,
        "MAX_ALIASES_LIMIT limits.max_introspection_aliases",
      ],
      [
        "{ __schema { types { fields { type { fields { type { fields { name } } } } } } } }",
        "GRAPHQL_VALIDATION_FAILED",
      ],
    ];
    for (const [query, verdict] of refused)
      expect(verdictOf(await gateway.query(query)), query.slice(0, 80)).toBe(verdict);

    const { errors } = await gateway.query(`{ ${"y".repeat(100_000)} ${times(400, (n) => `numbe${n}`)} }`);
    expect(errors).toHaveLength(11);
    expect(errors[0].message).toHaveLength(1001);
    expect(errors[1].message).toContain('Did you mean "number"');

    const send = (encoding: string, body: Buffer) =>
      gateway.post({}, { body, headers: { "content-encoding": encoding } });
    const padded = (length: number) => '{"query":"{ __typename }"}'.padEnd(length);
    for (const [encoding, compress] of Object.entries({
      gzip: gzipSync,
      deflate: deflateSync,
      br: brotliCompressSync,
    })) {
      expect(await (await send(encoding, compress(padded(2_000_000)))).json()).toEqual({
        data: { __typename: "Query" },
      });
      expect((await send(encoding, compress(padded(2_000_001)))).status).toBe(413);
      expect((await send(encoding, compress(padded(100)).subarray(0, 12))).status).toBe(400);
    }
    const gigabyte = Buffer.concat(Array(1000).fill(gzipSync(padded(1_000_000))));
    expect(verdictOf(await (await send("gzip", gigabyte)).json())).toBe("REQUEST_TOO_LARGE limits.max_body_bytes");
    expect((await send("zstd", Buffer.from("{}"))).status).toBe(415);
    expect(a.received).toEqual([]);

    const served = [
      introspection,
      `{ ${deep(50)} }`,
      `{ ${times(500, (n) => `a${n}: number`)} }`,
      `{ ${"number ".repeat(10_000)} }`,
      `{ ${"self { number } ".repeat(3500)} }`,
      `{ ${times(1500, (n) => `...F${n}`)} } ${times(1500, (n) => `fragment F${n} on Query { number }`)}`,
    ];
    for (const query of served) expect(verdictOf(await gateway.query(query)), query.slice(0, 80)).toBe("served");
  });

  it("plans an operation with very many possible plans", async () => {
    const shared = ['type Item @key(fields: "id") { id: ID! n: Int @shareable }', { Item: { n: () => 1 } }];
    const item = () => ({ id: 1 });
    const roots = 'type Query { item: Item } type Item @key(fields: "id") { id: ID! }';
    const { gateway } = await startFederation({ a: [roots, { Query: { item } }], b: shared, c: shared }, { engine });
    const { data } = await gateway.query(`{ ${times(100, (n) => `a${n}: item { n }`)} }`);
    expect(Object.values(data)).toEqual(Array(100).fill({ n: 1 }));
  });

  it("limits cost, and keeps the schema to itself when introspection is off", async () => {
    const { gateway, a } = await start({ engine, config: { cost: { max: 100 }, introspection: false } });
    const paged = "query ($n: Int = 2) { page(first: $n) { dear } }";
    expect((await gateway.query(paged)).errors).toEqual([
      {
        message: "The operation's estimated cost is 122, which is over 100 (cost.max).",
        extensions: { code: "COST_ESTIMATED_TOO_EXPENSIVE", cost: { estimated: 122, max: 100 } },
      },
    ]);
    const painted = "query ($p: Paint) { number(paint: $p) }";
    const refused = [
      [paged, { n: 2 ** 31 - 1 }, "COST_ESTIMATED_TOO_EXPENSIVE cost.max"],
      [paged, { n: "many" }, "BAD_USER_INPUT"],
      [paged, { n: null }, "COST_QUERY_PARSE_FAILURE"],
      ["{ __schema { types { name } } }", {}, "INTROSPECTION_DISABLED"],
      ['{ self { ...F } } fragment F on Query { t: __type(name: "Paint") { name } }', {}, "INTROSPECTION_DISABLED"],
      ["{ numbe }", {}, "GRAPHQL_VALIDATION_FAILED"],
      [
        "query ($p: Pain) { number(pain: $p) n: number(paint: { colou: 1, colour: GREE }) }",
        {},
        "GRAPHQL_VALIDATION_FAILED",
      ],
      [painted, { p: { colou: 1, colour: "GREE" } }, "BAD_USER_INPUT"],
    ];
    for (const [query, variables, verdict] of refused) {
      const answer = await gateway.query(query, variables);
      expect(verdictOf(answer), query).toBe(verdict);
      expect(JSON.stringify(answer)).not.toMatch(/Did you mean|GREEN/);
    }
    expect(a.received).toEqual([]);
    expect(await gateway.query(paged, { n: 1 })).toEqual({ data: { page: [] } });
    expect(await gateway.query("{ __typename __schemaless: number }")).toEqual({
      data: { __typename: "Query", __schemaless: 1 },
    });
  });
});

it.each([1, 2])("with %i workers, cuts off slow clients and waits for a slow subgraph", async (workers) => {
  const limits = { header_timeout: "1s", body_timeout: "1s", write_timeout: "1s" };
  const { gateway, a } = await start({ config: { limits }, args: ["--workers", `${workers}`] });
  const head = (length: number, path = "/graphql") =>
    `POST ${path} HTTP/1.1\r\nhost: localhost\r\ncontent-type: application/json\r\ncontent-length: ${length}\r\n\r\n`;

  /** Sends the start, then a byte now and then, and resolves with what it has read when the gateway hangs up. */
  async function dawdle(start: string, drip: string, reads = true) {
    const socket = connect(Number(new URL(gateway.url).port), "127.0.0.1").on("error", () => undefined);
    const dripping = setInterval(() => socket.write(drip), 100);
    onTestFinished(() => void socket.destroy());
    let answer = "";
    if (reads) socket.on("data", (chunk) => (answer += chunk));
    socket.write(start);
    await new Promise((resolve) => socket.on("close", resolve));
    clearInterval(dripping);
    return answer;
  }

  const large = JSON.stringify({ query: "{ text(length: 8000000) }" });
  const [silent, headers, body, discarded] = await Promise.all([
    dawdle("", ""),
    dawdle("POST /graphql HTTP/1.1\r\nx-slow: ", "x"),
    dawdle(head(100_000), " "),
    dawdle(head(100_000, "/nowhere"), " "),
    // Blank lines between requests mean nothing. Writing them is how a client that never reads learns of the reset.
    dawdle(head(large.length) + large, "\r\n", false),
  ]);
  expect([silent, headers, body, discarded].map((answer) => answer.slice(9, 12))).toEqual(["408", "408", "408", "404"]);
  expect(body).toContain("limits.body_timeout");

  const release = a.hold();
  const patient = gateway.query("{ number }");
  await sleep(1600);
  release();
  expect(await patient).toEqual({ data: { number: 1 } });
});
