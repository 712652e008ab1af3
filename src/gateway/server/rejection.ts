import type { Code } from "../../diagnostics/codes/index.js";
import type { Answer } from "../engine/engine.js";

/** Why an HTTP request does not get as far as the engine. */
export class Rejection implements Answer {
  readonly kind = "request-error";
  readonly status: number;
  readonly message: string;
  /** A GraphQL response with one error. */
  readonly body: string;
  /** Names and values, in turn. */
  readonly headers: readonly string[];

  constructor(status: number, code: Code, message: string, headers: readonly string[] = []) {
    this.status = status;
    this.message = message;
    this.body = JSON.stringify({ errors: [{ message, extensions: { code } }] });
    this.headers = headers;
  }
}

export function badRequest(message: string): Rejection {
  return new Rejection(400, "BAD_REQUEST", message);
}
