import { expect, it } from "vitest";
import { startGateway } from "../support/gateway.js";
import { fed2 } from "../support/graph.js";
import { composeServices, startPlainService } from "../support/plain-service.js";
import { answering, startSubgraph } from "../support/subgraph.js";

const copies = [1, 2, 3, 4, 5].map((n) => ({ serial: n, shop: { id: `s${n % 2}` } }));
const depotSdl = `
  schema { query: Root, mutation: Changes }
  scalar Big
  type Root { copies(keys: [CopyKey!]!): [Copy] part(id: ID!): Part notes(label: String!, big: Big): [Note] }
  type Changes { stamp(text: String): Note }
  input CopyKey { serial: Int!, shopId: ID! }
  type Copy { serial: Int! shop: Shop! shelf: String }
  type Shop { id: ID! }
  type Part { id: ID! label: String }
  type Note { text: String big: Big }`;
const adapt = {
  namespace: "depot",
  batch_size: 2,
  rename: { Note: "Remark", "Note.text": "words" },
  entities: { Copy: { key: "serial shop { id }", query: "copies" }, Part: { key: "id", query: "part" } },
  links: { "Part.notes": { query: "notes", arguments: { label: "label" } } },
};

async function serve(engine: string) {
  const depot = await startPlainService(depotSdl, {
    // Fewer items, in another order.
    copies: ({ keys }) =>
      keys
        .filter(({ serial }) => serial !== 3)
        .map(({ serial, shopId }) => ({ serial, shop: { id: shopId }, shelf: `${shopId}/${serial}` }))
        .reverse(),
    part: ({ id }) => ({ id, label: `label of ${id}` }),
    notes: ({ label }) => [{ text: label }],
    stamp: ({ text }) => ({ text }),
  });
  const stock = await startSubgraph(
    fed2(`type Query { stock: [Copy] spare: Part }
      type Copy @key(fields: "serial shop { id }") { serial: Int! shop: Shop! }
      type Shop @shareable { id: ID! } type Part @key(fields: "id") { id: ID! }`),
    { Query: { stock: () => copies, spare: () => ({ id: 'p") { x }' }) } },
  );
  const artifact = await composeServices({ depot: { ...depot, adapt }, stock });
  const config = { subgraphs: { depot: { headers: { request: [{ set: { "x-api-key": "key" } }] } } } };
  return { depot, gateway: await startGateway({ artifact, engine, config }) };
}

it.each(["compiled", "apollo"])("splits, matches and links as the adapt block says, on %s", async (engine) => {
  const { depot, gateway } = await serve(engine);
  const shelves = async () => (await gateway.query("{ stock { shelf } }")).data.stock.map((copy) => copy.shelf);
  expect(await shelves()).toEqual(["s1/1", "s0/2", null, "s0/4", "s1/5"]);
  expect(depot.received.map(({ headers }) => headers["x-api-key"])).toEqual(["key", "key", "key"]);

  const linked = "{ spare { notes { ...R } } } fragment R on Remark { __typename words }";
  expect(await gateway.query(linked)).toEqual({
    data: { spare: { notes: [{ __typename: "Remark", words: 'label of p") { x }' }] } },
  });
  expect(await gateway.query('mutation { depot { stamp(text: "a") { words } } }')).toEqual({
    data: { depot: { stamp: { words: "a" } } },
  });

  depot.respondWith((response, request) =>
    (JSON.stringify(request.variables).includes('"serial":1') ? answering(500, "") : depot.respond)(response, request),
  );
  expect(await shelves()).toEqual([null, null, null, "s0/4", "s1/5"]);

  if (engine === "apollo") return;
  depot.respondWith((response, request) => {
    const [, alias] = /(\w+):notes\(.*9007199254740995/.exec(request.query);
    answering(200, `{"data":{"${alias}":[{"big":9007199254740993}]}}`)(response, request);
  });
  const exact = await gateway.post({ query: '{ depot { n: notes(label: "", big: 9007199254740995) { big } } }' });
  expect(await exact.text()).toBe('{"data":{"depot":{"n":[{"big":9007199254740993}]}}}');
});

/** Loans whose `ref` is any JSON, linked to a service that wants an `Int`. */
async function serveLoans(refs: unknown[], options = {}) {
  const books = await startPlainService("type Query { book(id: Int!): Book } type Book { title: String }", {
    book: ({ id }) => ({ title: `Book ${id}` }),
  });
  const loans = await startSubgraph(
    fed2('scalar Ref type Query { loans: [Loan] } type Loan @key(fields: "ref") { ref: Ref! }'),
    { Query: { loans: () => refs.map((ref) => ({ ref })) } },
  );
  const links = { "Loan.book": { query: "book", arguments: { id: "ref" } } };
  const artifact = await composeServices({ books: { ...books, adapt: { links } }, loans });
  return startGateway({ artifact, ...options });
}

it.each(["compiled", "apollo"])(
  "loses only the entity whose key is refused while errors are masked, on %s",
  async (engine) => {
    const gateway = await serveLoans(["1", "secret", 3], {
      engine,
      config: { subgraph_defaults: { mask_errors: true } },
    });
    const { data, errors } = await gateway.query("{ loans { book { title } } }");
    expect(data.loans.map(({ book }) => book)).toEqual([{ title: "Book 1" }, null, { title: "Book 3" }]);
    expect(errors).toMatchObject([{ message: "A subgraph reported an error." }]);
    expect(JSON.stringify(errors)).not.toContain("secret");
  },
);
