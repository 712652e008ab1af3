import type { Code } from "../../diagnostics/codes/index.js";

/** The kinds of stream that a client's transport can carry. */
export interface AcceptedStreams {
  readonly subscription: boolean;
  readonly defer: boolean;
}

/** An answer in several parts, each as JSON. To end it early, cancel the request's context. */
export interface ResultStream {
  readonly kind: keyof AcceptedStreams;
  /**
   * A subscription's events, or every part of a deferred response, the first included. A subscription that cannot go
   * on throws a `StreamEnd`.
   */
  readonly parts: AsyncIterable<string | Buffer>;
}

/** Why a subscription has ended, in words for its client. */
export class StreamEnd extends Error {
  readonly code: Code;
  /** A subgraph's own errors as JSON, which the client gets in place of the message. */
  readonly errors: string | undefined;

  constructor(code: Code, message: string, errors?: string) {
    super(message);
    this.code = code;
    this.errors = errors;
  }
}
