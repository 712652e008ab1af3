import { randomUUID } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { Plan } from "./engine/compiled/plan.js";
import type { OperationFacts } from "./engine/facts.js";
import type { JsonObject } from "./json.js";

/** Says that a client has gone. One is made for every request, where an `AbortSignal` costs microseconds. */
export class Cancellation {
  cancelled = false;
  #listeners: (() => void)[] | undefined;

  /** Listeners live as long as the request, so one whose work is done must do nothing. */
  onCancel(listener: () => void): void {
    this.#listeners ??= [];
    this.#listeners.push(listener);
  }

  cancel(): void {
    if (this.cancelled) return;
    this.cancelled = true;
    for (const listener of this.#listeners ?? []) listener();
  }
}

/** The id that a client gave, if it is safe to put in a header, or else a new one. */
export function requestIdFrom(given: unknown): string {
  return typeof given === "string" && /^[ -~]{1,200}$/.test(given) ? given : randomUUID();
}

/** What the pipeline knows of one client request, whichever way it came in. */
export interface RequestContext {
  readonly headers: IncomingHttpHeaders;
  readonly method: string;
  /** How it came in: at /graphql over HTTP, over a WebSocket, or by a REST route. */
  readonly way: "http" | "websocket" | "route";
  /** Safe to put in a header. */
  readonly requestId: string;
  /** By `performance.now()`. */
  readonly startedAt: number;
  readonly cancellation: Cancellation;
  /** The client's, once trusted proxies are allowed for. */
  address: string;
  /** Undefined for an anonymous client. */
  claims: JsonObject | undefined;
  /** Set once the operation is known to be valid. */
  operation: OperationFacts | undefined;
  /** Is shown the plan that the compiled engine is about to run. */
  onPlan: ((plan: Plan) => void) | undefined;
}

type Arrival = Partial<Pick<RequestContext, "headers" | "method" | "way" | "address" | "requestId">>;

export function createContext(arrival: Arrival = {}): RequestContext {
  return {
    headers: arrival.headers ?? {},
    method: arrival.method ?? "POST",
    way: arrival.way ?? "http",
    requestId: arrival.requestId ?? randomUUID(),
    startedAt: performance.now(),
    cancellation: new Cancellation(),
    address: arrival.address ?? "",
    claims: undefined,
    operation: undefined,
    onPlan: undefined,
  };
}
