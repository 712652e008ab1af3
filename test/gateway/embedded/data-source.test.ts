import { RemoteGraphQLDataSource } from "@apollo/gateway";
import { GraphQLError } from "graphql";
import { expect, it } from "vitest";
import { BLOG_ANSWER, BLOG_QUERY, RENAME, startBlog } from "../../support/blog.js";
import { embed } from "../../support/embedded.js";
import { answering } from "../../support/subgraph.js";

const POSTS = { data: { _entities: [{ posts: [] }] } };
const ME = { data: { me: { __typename: "User", id: "1", name: "Ada" } } };

it("calls a data source's hooks as ApolloGateway does, and passes on the errors that they mean to throw", async () => {
  const { users, posts, release } = await startBlog();
  const seen = [];
  const refusal = new GraphQLError("Sign in.", {
    extensions: { code: "UNAUTHENTICATED", http: { status: 401, headers: new Map([["www-authenticate", "Bearer"]]) } },
  });
  class Hooked extends RemoteGraphQLDataSource {
    willSendRequest({ request, context, kind, incomingRequestContext }) {
      if (!context.user) throw refusal;
      request.http.headers.set("x-user", context.user);
      seen.push([kind, incomingRequestContext.source]);
    }
    didReceiveResponse({ response, context }) {
      if (response.data.rename) response.data.rename.name += ` for ${context.user}`;
      Object.freeze(response.data.rename);
      return response;
    }
    didEncounterError(error, _request, response) {
      throw new GraphQLError(`It said ${response.status}.`, { extensions: { ...error.extensions, code: "MINE" } });
    }
  }
  const originals = [];
  const formatError = (formatted, error) => originals.push(error.originalError) && formatted;
  const { query, post } = await embed(
    { supergraphSdl: release(1).supergraphSdl, buildService: ({ url }) => new Hooked({ url }) },
    { formatError },
  );

  expect(await query(RENAME, { user: "grace" }, { variables: { name: "Bo" } })).toEqual({
    data: { rename: { name: "Bo for grace", posts: [{ title: "Notes" }] } },
  });
  expect([users, posts].map(({ received }) => received[0].headers["x-user"])).toEqual(["grace", "grace"]);
  expect(seen).toEqual(Array(2).fill(["incoming operation", RENAME]));

  const refused = await post(BLOG_QUERY);
  expect([refused.status, refused.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
  expect(await refused.json()).toMatchObject({
    data: { me: null },
    errors: [{ message: "Sign in.", path: ["me"], extensions: { code: "UNAUTHENTICATED" } }],
  });
  expect(originals[0]).toBe(refusal);

  posts.respondWith(answering(502, { secret: 1 }));
  const failed = await query(BLOG_QUERY, { user: "grace" });
  expect(failed.errors).toMatchObject([{ message: "It said 502.", extensions: { code: "MINE" } }]);
  expect(JSON.stringify(failed)).not.toMatch(/secret|127\.0/);
});

it.each([
  ["our own client", undefined],
  ["RemoteGraphQLDataSource", ({ url }) => new RemoteGraphQLDataSource({ url })],
])(
  "honours Cache-Control, and keeps transports' details and statuses from clients, with %s",
  async (_, buildService) => {
    const { users, posts, release } = await startBlog();
    const { query, post, logged } = await embed({ supergraphSdl: release(1).supergraphSdl, buildService });
    expect(await query(BLOG_QUERY)).toEqual(BLOG_ANSWER);

    const cacheControl = async () => (await post(BLOG_QUERY)).headers.get("cache-control");
    users.respondWith(answering(200, ME, { "cache-control": "max-age=60, public" }));
    expect(await cacheControl()).toBe("no-store");
    posts.respondWith(answering(200, POSTS, { "cache-control": "private, max-age=20" }));
    expect(await cacheControl()).toBe("max-age=20, private");

    const extensions = { code: "NO", http: { status: 418 }, stacktrace: ["at secret"] };
    for (const status of [200, 403]) {
      posts.respondWith(answering(status, { errors: [{ message: "No.", extensions }] }));
      const response = await post(BLOG_QUERY);
      expect(response.status).toBe(200);
      expect((await response.json()).errors.map(({ extensions }) => extensions)).toEqual([
        { code: "NO", serviceName: "posts" },
      ]);
    }

    for (const breakIt of [
      () => posts.respondWith(answering(500, { errors: [{ message: "secret" }] })),
      () => posts.respondWith(answering(200, "<p>secret</p>", { "content-type": "text/html" })),
      () => posts.respondWith(answering(200, '{"secret')),
      () => posts.stop(),
    ]) {
      await breakIt();
      expect(await query(BLOG_QUERY)).toEqual({
        data: { me: { name: "Ada", posts: null } },
        errors: [
          {
            message: expect.stringMatching(/^Subgraph posts [a-zA-Z ]+\.$/),
            path: ["me", "posts"],
            locations: [{ line: 1, column: 13 }],
            extensions: { code: "SUBREQUEST_HTTP_ERROR", serviceName: "posts" },
          },
        ],
      });
    }
    expect(logged.at(-1)).toContain("127.0.0.1");

    const misfit = await post(RENAME, {}, { variables: { name: 1 } });
    expect([misfit.status, (await misfit.json()).errors[0].extensions.code]).toEqual([400, "BAD_USER_INPUT"]);
    const unnamed = await query("query A { __typename } query B { __typename }");
    expect(unnamed.errors[0].extensions.code).toBe("OPERATION_RESOLUTION_FAILURE");
  },
);
