import { serverAudits } from "graphql-http";
import { describe, expect, it } from "vitest";
import { engineNames } from "../../src/gateway/engine/engines.js";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog } from "../support/blog.js";
import { startGateway } from "../support/gateway.js";

describe.each(engineNames)("GraphQL over HTTP on the %s engine", (engine) => {
  it("passes every MUST and SHOULD audit of graphql-http", async () => {
    const { url } = await startGateway({ engine, artifact: (await startBlog()).release(1) });
    const audits = serverAudits({ url }).filter(({ name }) => /^(MUST|SHOULD)/.test(name));
    const results = await Promise.all(audits.map(({ fn }) => fn()));

    expect(results.length).toBeGreaterThan(30);
    expect(results.filter(({ status }) => status !== "ok").map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
  });

  it("answers the newer fields of introspection", async () => {
    const gateway = await startGateway({ engine, artifact: (await startBlog()).release(1) });
    const field = '__type(name: "User") { isOneOf }';
    for (const query of [`{ ${field} }`, `{ ...Meta } fragment Meta on Query { ... { ${field} } }`]) {
      expect(await gateway.query(query)).toEqual({ data: { __type: { isOneOf: null } } });
    }
  });

  it("passes on authorization and x-request-id, and no other header", async () => {
    const { users, posts, release } = await startBlog();
    const artifact = release(1);
    const gateway = await startGateway({ engine, artifact });
    const passed = { authorization: "Bearer abc", "x-request-id": "trace-1" };

    const response = await gateway.post(
      { query: BLOG_QUERY },
      { headers: { ...passed, cookie: "a=b", "x-role": "c" } },
    );
    expect(await response.json()).toEqual(BLOG_ANSWER);
    expect(response.headers.get("x-request-id")).toBe("trace-1");
    expect(response.headers.get("x-supergraph-version")).toBe(artifact.version);
    for (const { received } of [users, posts]) {
      expect(received[0].headers).toMatchObject(passed);
      expect(Object.keys(received[0].headers).filter((name) => /cookie|x-role/.test(name))).toEqual([]);
    }

    const made = new Set();
    for (const headers of [{}, {}, { "x-request-id": "x".repeat(201) }]) {
      const id = (await gateway.post({ query: BLOG_QUERY }, { headers })).headers.get("x-request-id");
      expect(id).toMatch(/^[\da-f-]{36}$/);
      expect([users, posts].map(({ received }) => received.at(-1).headers["x-request-id"])).toEqual([id, id]);
      expect(users.received.at(-1).headers).not.toHaveProperty("authorization");
      made.add(id);
    }
    expect(made.size).toBe(3);
  });

  it("refuses a bad request with a status and a code, before any subgraph sees it", async () => {
    const { users, release } = await startBlog();
    const config = { limits: { max_body_bytes: 2000, max_tokens: 100, max_nesting: 10 } };
    const gateway = await startGateway({ engine, artifact: release(1), config });
    const accept = "application/graphql-response+json";
    const post = (body, init = {}) => gateway.post(body, { ...init, headers: { accept, ...init.headers } });
    const deep = JSON.parse(`${"[".repeat(11)}${"]".repeat(11)}`);
    const inChunks = { body: new Blob([" ".repeat(2001)]).stream(), duplex: "half" };

    const cases = [
      [post({ query: "{" }), 400, "GRAPHQL_PARSE_FAILED"],
      [post({ query: "{ nope }" }), 400, "GRAPHQL_VALIDATION_FAILED"],
      [post({ query: RENAME }), 400, "BAD_USER_INPUT"],
      [post({ query: RENAME, variables: { name: 1 } }), 400, "BAD_USER_INPUT"],
      [post({ query: "query A { me { id } } query B { me { id } }" }), 400, "OPERATION_RESOLUTION_FAILURE"],
      [post({ query: BLOG_QUERY, operationName: "B" }), 400, "OPERATION_RESOLUTION_FAILURE"],
      [post({ query: "subscription { a }" }), 400, "OPERATION_NOT_SUPPORTED"],
      [post({ query: `{ ${"release1 ".repeat(99)} }` }), 400, "MAX_TOKENS_LIMIT"],
      [post({ query: `${"{ a ".repeat(11)}${"}".repeat(11)}` }), 400, "MAX_RECURSION_LIMIT"],
      [post({ query: BLOG_QUERY, variables: { deep } }), 400, "MAX_RECURSION_LIMIT"],
      [post({ query: " ".repeat(2001) }), 413, "REQUEST_TOO_LARGE"],
      [post({}, inChunks), 413, "REQUEST_TOO_LARGE"],
      [post([{ query: BLOG_QUERY }]), 400, "BAD_REQUEST"],
      [post({}, { body: Buffer.from('{"query":"\xff"}', "latin1") }), 400, "BAD_REQUEST"],
      [post({ query: BLOG_QUERY }, { method: "PUT" }), 405, "BAD_REQUEST"],
      [post({ query: BLOG_QUERY }, { headers: { accept: "text/html" } }), 406, "BAD_REQUEST"],
      [post({ query: BLOG_QUERY }, { headers: { "content-type": "text/xml" } }), 415, "BAD_REQUEST"],
      [post({ query: BLOG_QUERY }, { headers: { "content-type": "text/plain" } }), 400, "CSRF_ERROR"],
      [gateway.get(`/graphql?query=${encodeURIComponent('mutation { rename(name: "") { id } }')}`), 405, "BAD_REQUEST"],
      [gateway.get("/status"), 404, "BAD_REQUEST"],
    ];
    const answers = cases.map(async ([sent]) => {
      const response = await sent;
      const { errors, ...rest } = await response.json();
      return [response.status, errors?.[0].extensions.code, rest];
    });
    expect(await Promise.all(answers)).toEqual(cases.map(([, status, code]) => [status, code, {}]));
    expect(users.received).toEqual([]);

    const name = 'Zoë "\\u0000" 🎉 }';
    expect((await gateway.query(RENAME, { name })).data.rename.name).toBe(name);
    expect(await (await gateway.get(`/graphql?query=${encodeURIComponent(BLOG_QUERY)}`)).json()).toEqual(BLOG_ANSWER);
  });
});
