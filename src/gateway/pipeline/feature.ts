import type { IncomingMessage } from "node:http";
import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { Siblings } from "../cluster/siblings.js";
import type { ConfigFile } from "../config/config-file.js";
import type { Around } from "../engine/compiled/planned-run.js";
import type { Answer, OperationParams } from "../engine/engine.js";
import type { OperationFacts } from "../engine/facts.js";
import type { JsonObject } from "../json.js";
import type { RequestContext } from "../request-context.js";
import type { Entrance } from "../server/entrance.js";
import type { Rejection } from "../server/rejection.js";
import type { Reply } from "../server/reply.js";
import type { Intercept } from "../subgraphs/request.js";
import type { Log } from "../telemetry/log.js";
import type { Snapshot } from "../telemetry/metrics/snapshot.js";

/** A hook that can answer at once does, and so costs the request no turn of the event loop. */
export type Soon<Value> = Value | Promise<Value>;

/** What happens inside an engine, apart from any one request. */
export type EngineEvent =
  | { readonly kind: "plan"; readonly isCached: boolean }
  | { readonly kind: "retry"; readonly subgraph: string }
  | { readonly kind: "breaker"; readonly subgraph: string; readonly state: "closed" | "open" | "half_open" };

export interface Ending {
  /** Undefined when the client left before its answer. */
  readonly status: number | undefined;
  readonly version: string | undefined;
}

/** Whether a page of another origin may call the gateway with its user's cookies, or only without. */
export type Trust = "credentials" | "anonymous";

/** For a connection that outlasts its operations, and is refused as a whole for a bad token. */
export interface Tokens {
  /** In lower case. */
  readonly header: string;
  check(context: RequestContext): Soon<Rejection | undefined>;
}

export interface Gathered {
  /** Undefined when the response is for this client alone. */
  save(context: RequestContext): string | undefined;
  restore(context: RequestContext, saved: string): void;
}

export interface CacheControls {
  /** Answers the body of `POST /cache/invalidate`, for all workers. */
  invalidate(body: string): Promise<Reply>;
  /** Follows an invalidation by another worker. */
  forget(tags: readonly number[]): void;
}

export interface Surroundings {
  /** The features that a request meets first. */
  readonly earlier: readonly Feature[];
  /** Only in a worker. */
  readonly siblings: Siblings | undefined;
}

export type Policy = (context: RequestContext) => Soon<boolean>;

/**
 * One optional part of the gateway. Its hooks are listed in the order of a request. From `admit` on they see the
 * context and never the socket, so they hold for every way in. An answer from one of them ends the request.
 */
export interface Feature {
  /** May refuse a version before it goes live. */
  vet?(artifact: Artifact): Soon<Outcome<unknown>>;
  /** Claims an HTTP request, at any path, that the feature alone can read. */
  entrance?(request: IncomingMessage, path: string): Entrance | undefined;
  /** While the gateway starts or drains, this alone sees a request, and the 503 that it is to get. */
  turnAway?(reply: Reply, context: RequestContext): Reply;
  /** Before the body is read. */
  admit?(context: RequestContext): Soon<Answer | undefined>;
  /** May supply or replace the operation's text. */
  resolve?(params: OperationParams, context: RequestContext): Soon<OperationParams | Answer>;
  /** Judges a valid operation, before it is planned. */
  guard?(operation: OperationFacts, variables: JsonObject, context: RequestContext): Soon<Answer | undefined>;
  /** By the name that `@policy` gives. */
  readonly policies?: ReadonlyMap<string, Policy>;
  /** Only the compiled engine calls it, and only one feature has it. */
  readonly around?: Around;
  readonly intercept?: Intercept;
  /**
   * All about a client that its `intercept` lets change an answer, which a feature must give if there is any.
   * Undefined keeps the request out of the response cache.
   */
  cacheKey?(context: RequestContext): Soon<string | undefined>;
  /** What its `intercept` gathers for `respond`, which a cached response must bring along. */
  readonly gathered?: Gathered;
  readonly cache?: CacheControls;
  /** Sees every reply, refusals included, even when an earlier feature refused before this one's `admit`. */
  respond?(reply: Reply, context: RequestContext): Soon<Reply>;
  /** A subscription is open. It waits for events from here on, and `finish` comes when it ends. */
  subscribed?(context: RequestContext): void;
  /** Runs once for every request, when its work has ended. */
  finish?(ending: Ending, context: RequestContext): void;
  observe?(event: EngineEvent): void;
  /** What it has measured so far, for `/metrics`. */
  metrics?(): Promise<Snapshot>;
  /** Whether it can give a request claims. */
  readonly identifies?: boolean;
  readonly tokens?: Tokens;
  trustIn?(origin: string): Trust | undefined;
  stop?(): Soon<void>;
}

/** It fails on what the user must mend, such as an unreadable key, and never on a service that is down. */
export type OpenFeature = (file: ConfigFile, log: Log, surroundings?: Surroundings) => Soon<Outcome<Feature>>;
