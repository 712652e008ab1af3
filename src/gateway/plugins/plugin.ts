// These types are public, so they name nothing from the rest of the source.

type Soon<Value> = Value | Promise<Value>;
// biome-ignore lint/suspicious/noConfusingVoidType: a hook without a return statement must fit.
type Maybe<Value> = Soon<Value | undefined | void>;

/** One client request, as one plugin sees it. Every hook of the plugin gets the same object. */
export interface GatewayPluginContext<State extends object = Record<string, unknown>> {
  readonly requestId: string;
  readonly method: string;
  /** The client's IP address, once trusted proxies are allowed for. */
  readonly address: string;
  /** A copy of the client's headers. */
  readonly headers: Headers;
  /** Undefined for an anonymous client. Set it in `onRequest`. */
  claims: Record<string, unknown> | undefined;
  /** Undefined until the operation is known to be valid. */
  readonly operation:
    | { readonly kind: "query" | "mutation" | "subscription"; readonly name: string | undefined }
    | undefined;
  /** Empty at first, and this plugin's alone. */
  readonly state: Partial<State>;
}

interface Refusal {
  /** From 400 to 599. */
  readonly status: number;
  readonly message: string;
  readonly code?: string;
  readonly headers?: Record<string, string>;
}

interface SubgraphRequest {
  readonly subgraph: string;
  /** To be changed in place. */
  readonly headers: Headers;
  /** The GraphQL request, as JSON. */
  readonly body: string;
  /** No client asked for it, so `onRequest` has not run. */
  readonly isHealthCheck: boolean;
}

/** Stands in for the subgraph's answer. Errors without data refuse the request. */
interface SubgraphAnswer {
  readonly data?: Record<string, unknown> | null;
  readonly errors?: readonly {
    readonly message: string;
    readonly path?: readonly (string | number)[];
    readonly extensions?: Record<string, unknown>;
  }[];
}

/** To be changed in place. */
interface HttpResponse {
  status: number;
  readonly headers: Headers;
  body: string;
}

/** The default export of a module in `plugins`, or what its function returns. */
export interface GatewayPlugin<State extends object = Record<string, unknown>> {
  /** After the token is verified, and before the body is read. */
  onRequest?(context: GatewayPluginContext<State>): Maybe<Refusal>;
  /** After the header rules, and once however often the request is retried. */
  onSubgraphRequest?(context: GatewayPluginContext<State>, request: SubgraphRequest): Maybe<SubgraphAnswer>;
  /** When a subgraph has answered, with any status. */
  onSubgraphResponse?(
    context: GatewayPluginContext<State>,
    response: HttpResponse & { readonly subgraph: string },
  ): Soon<void>;
  /** Before the response is written, for each request that got as far as this plugin. */
  onResponse?(context: GatewayPluginContext<State>, response: HttpResponse): Soon<void>;
  /**
   * For the response cache: all about this client that the two subgraph hooks depend on, since a hit runs neither.
   * With one of them and no key, a request is not cached.
   */
  cacheKey?(context: GatewayPluginContext<State>): Soon<string | undefined>;
  /** By the name that `@policy` gives. Only `true` grants. */
  readonly policies?: Record<string, (context: GatewayPluginContext<State>) => Soon<boolean>>;
  /** After the last request. */
  onStop?(): Soon<void>;
}
