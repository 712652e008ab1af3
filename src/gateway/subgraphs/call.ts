import type { Cancellation } from "../request-context.js";
import type { SubgraphResult } from "./request.js";

/** A body that is sent as it arrives, and so only once. */
export interface BodyStream {
  readonly type: string;
  readonly chunks: AsyncIterable<Buffer>;
  /** Fires when the body will never be whole. */
  readonly cancellation: Cancellation;
}

/** A request that is ready to be sent to any of a subgraph's targets. */
export interface Call {
  /** Names and values, in turn. */
  readonly headers: string[];
  readonly body: Buffer | BodyStream["chunks"];
  readonly isMutation: boolean;
  readonly isProbe: boolean;
  /** The time that it has left. */
  readonly timeoutMs: number;
  readonly cancellation: Cancellation | undefined;
}

/** Never rejects. */
export type Send = (call: Call) => Promise<SubgraphResult>;

/** Starts a call's clock. The function that it returns gives the call with the time that is then left. */
export function countDown(call: Call): () => Call {
  const deadline = performance.now() + call.timeoutMs;
  return () => ({ ...call, timeoutMs: Math.max(0, Math.ceil(deadline - performance.now())) });
}

/** Whether the connection failed, or a proxy found nothing behind it: another try may fare better. */
export function isUnavailable(result: SubgraphResult): boolean {
  return result.ok ? result.status >= 502 && result.status <= 504 : result.lost !== undefined;
}

/** Waits for `ms`, or until the client leaves or `event` settles. It keeps no process alive. */
export function pause(
  ms: number,
  { cancellation }: Pick<Call, "cancellation">,
  event?: Promise<unknown>,
): Promise<void> {
  if (cancellation?.cancelled) return Promise.resolve();
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      resolve();
    };
    const timer = setTimeout(end, ms).unref();
    cancellation?.onCancel(end);
    void event?.then(end);
  });
}
