import { createContext, Script } from "node:vm";
import { Refusal } from "./refusal.js";

const sandbox: { work?: () => unknown } = createContext({});
const call = new Script("work()");

/** Runs synchronous work, and stops it at the deadline. The thread and the schemas that it has built live on. */
export function withDeadline<Result>(timeoutMs: number, work: () => Result): Result {
  sandbox.work = work;
  try {
    return call.runInContext(sandbox, { timeout: Math.ceil(timeoutMs) });
  } catch (error) {
    // The error comes from the sandbox, so it is no instance of this realm's Error.
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new Refusal(
      "QUERY_PLANNING_TIMEOUT",
      `The operation was not planned within ${timeoutMs} ms (limits.planning_timeout).`,
    );
  } finally {
    sandbox.work = undefined;
  }
}
