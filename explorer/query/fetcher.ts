import type { GraphiQLProps } from "graphiql";

type Fetcher = GraphiQLProps["fetcher"];

/** Queries and mutations, with the headers from GraphiQL's editor. */
function httpFetcher(endpoint: URL): Fetcher {
  return async (params, options) => {
    const headers = new Headers({ accept: "application/json", "content-type": "application/json" });
    for (const [name, value] of Object.entries(options?.headers ?? {})) headers.set(name, String(value));
    const response = await fetch(endpoint, { method: "POST", headers, body: JSON.stringify(params) });
    return response.json().catch(() => ({ errors: [{ message: `The answer, a ${response.status}, is not JSON.` }] }));
  };
}

/**
 * The one place that chooses how an operation travels. GraphiQL also takes an async iterable from a fetcher, and hands
 * it the parsed document as `options.documentAST`, so a transport for subscriptions belongs here.
 */
export function createFetcher(endpoint: URL): Fetcher {
  return httpFetcher(endpoint);
}
