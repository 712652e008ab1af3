import type { GraphiQLProps } from "graphiql";
import { getOperationAST, parse } from "graphql";
import { createClient, NetworkError, type RequestParams } from "graphql-sse";

type Fetcher = GraphiQLProps["fetcher"];

type Result = Awaited<ReturnType<typeof bodyOf>>;

interface Observer {
  next(result: Result): void;
  complete?(): void;
}

/** GraphiQL gives an observer, though its type allows for callbacks too. */
type Listener = Observer | Observer["next"] | null;

const failure = (message: string) => ({ errors: [{ message }] });

function bodyOf(response: Response) {
  return response.json().catch(() => failure(`The answer, a ${response.status}, is not JSON.`));
}

async function post(endpoint: URL, params: object, given: Record<string, string>) {
  const headers = new Headers({ accept: "application/json", "content-type": "application/json" });
  for (const [name, value] of Object.entries(given)) headers.set(name, value);
  return bodyOf(await fetch(endpoint, { method: "POST", headers, body: JSON.stringify(params) }));
}

/** By server-sent events, which can carry every header from the editor, as a browser's WebSocket cannot. */
function subscribe(endpoint: URL, params: RequestParams, headers: Record<string, string>, observer: Observer) {
  const client = createClient({ url: endpoint.href, headers, retryAttempts: 0 });
  const unsubscribe = client.subscribe(params, {
    next: (result) => observer.next(result),
    complete: () => observer.complete?.(),
    async error(error) {
      const response = error instanceof NetworkError ? error.response : undefined;
      observer.next(response instanceof Response ? await bodyOf(response) : failure("The connection was lost."));
      observer.complete?.();
    },
  });
  return { unsubscribe };
}

/** GraphiQL's own parse lags behind typing. */
function isSubscription(query: string, operationName: string | null | undefined): boolean {
  try {
    return getOperationAST(parse(query), operationName)?.operation === "subscription";
  } catch {
    // The gateway reports the syntax error.
    return false;
  }
}

/** The one place that chooses how an operation travels. */
export function createFetcher(endpoint: URL): Fetcher {
  return (params, options) => {
    const headers = Object.fromEntries(
      Object.entries(options?.headers ?? {}).map(([name, value]) => [name, `${value}`]),
    );
    if (!isSubscription(params.query, params.operationName)) return post(endpoint, params, headers);
    const request = { ...params, operationName: params.operationName ?? undefined };
    return {
      subscribe(listener?: Listener) {
        const observer = typeof listener === "function" ? { next: listener } : listener;
        return subscribe(endpoint, request, headers, observer ?? { next: () => undefined });
      },
    };
  };
}
