import { JSON_TYPE, type ResponseType } from "./media-types.js";
import type { Rejection } from "./rejection.js";

/** What a route answers. Routes are functions from a request to this, and the server alone writes. */
export interface Reply {
  readonly status: number;
  readonly type: string;
  readonly body: string | Buffer;
  /** The version that answered, when that may not be the live one. */
  readonly version?: string;
  /** Names and values, in turn. */
  readonly headers?: readonly string[];
}

export function rejected({ status, body, headers }: Rejection, type: ResponseType = JSON_TYPE): Reply {
  return { status, type, body, headers };
}
