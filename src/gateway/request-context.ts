import { randomUUID } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { Plan } from "./engine/compiled/plan.js";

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
  /** Safe to put in a header. */
  readonly requestId: string;
  readonly cancellation: Cancellation;
  /** Is shown the plan that the compiled engine is about to run. */
  onPlan?(plan: Plan): void;
}
