import type { Log } from "../telemetry/log.js";
import type { WorkerService } from "./service.js";

/** From the primary to a worker. A socket that is sent along becomes the last argument. */
export interface Call {
  readonly id: number;
  readonly method: keyof WorkerService;
  readonly args: readonly unknown[];
}

/** From a worker to the primary. Calls that are sent before `online` would be lost. */
export type Notice =
  | { readonly kind: "online" }
  | { readonly kind: "result"; readonly id: number; readonly result: unknown }
  | { readonly kind: "error"; readonly id: number; readonly message: string }
  | { readonly kind: "forget"; readonly id: number; readonly tags: readonly number[] }
  | { readonly kind: "log"; readonly level: keyof Log; readonly fields: object; readonly message: string };
