import { parentPort } from "node:worker_threads";
import { errorCauses } from "@apollo/federation-internals";
import { messageOf } from "../../../../diagnostics/problem.js";
import { type PlannerService, plannerService } from "./service.js";

export interface Call {
  readonly id: number;
  readonly method: keyof PlannerService;
  readonly args: readonly unknown[];
}

export type Reply = { readonly id: number } & ({ readonly result: unknown } | { readonly error: string });

parentPort?.on("message", ({ id, method, args }: Call) => {
  try {
    parentPort?.postMessage({ id, result: Reflect.apply(plannerService[method], undefined, args) } satisfies Reply);
  } catch (error) {
    const causes = (error instanceof Error && errorCauses(error)) || [error];
    parentPort?.postMessage({ id, error: causes.map(messageOf).join(" ") } satisfies Reply);
  }
});
