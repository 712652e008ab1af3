import { CircuitState, CountBreaker } from "cockatiel";
import type { Call } from "./call.js";
import type { SubgraphFailure } from "./exchange.js";
import type { SubgraphResult } from "./request.js";
import type { Route, RouteOptions } from "./route.js";
import type { BreakerSettings } from "./transport-settings.js";
import { type Verdict, verdictOn } from "./verdict.js";

type State =
  | { readonly name: "closed"; readonly recent: CountBreaker }
  | { readonly name: "open"; readonly until: number }
  | { readonly name: "half_open"; isTrying: boolean };

const refusal: SubgraphFailure = {
  ok: false,
  kind: "unreachable",
  cause: "its circuit breaker is open",
  isBreakerOpen: true,
};

/**
 * Refuses requests at once while a subgraph keeps failing. cockatiel only counts here: its own policy queues requests
 * behind the trial, past their timeouts, and closes the circuit when the trial's client leaves.
 */
export function withBreaker(route: Route, settings: BreakerSettings, { endpoint, log, hooks }: RouteOptions): Route {
  const subgraph = endpoint.name;
  const closed = (): State => ({
    name: "closed",
    recent: new CountBreaker({ threshold: settings.failureRatio, size: settings.window }),
  });
  let state = closed();
  let isLive = false;

  function announce(): void {
    if (isLive) hooks?.observe({ kind: "breaker", subgraph, state: state.name });
  }

  function enter(next: State): void {
    state = next;
    announce();
    const message = `The circuit breaker of subgraph ${subgraph} is ${next.name.replace("_", " ")}.`;
    if (next.name === "open") log.warn({ code: "SUBREQUEST_CIRCUIT_OPEN", subgraph }, message);
    else log.info({ subgraph }, message);
  }

  function open(): void {
    enter({ name: "open", until: performance.now() + settings.openMs });
  }

  function admits(): boolean {
    if (state.name === "open" && performance.now() >= state.until) enter({ name: "half_open", isTrying: false });
    if (state.name !== "half_open") return state.name === "closed";
    if (state.isTrying) return false;
    state.isTrying = true;
    return true;
  }

  function record(verdict: Verdict): void {
    if (state.name === "half_open") {
      state.isTrying = false;
      if (verdict === "well") enter(closed());
      else if (verdict === "failing") open();
    } else if (state.name === "closed") {
      if (verdict === "well") state.recent.success(CircuitState.Closed);
      else if (verdict === "failing" && state.recent.failure(CircuitState.Closed)) open();
    }
  }

  async function send(call: Call): Promise<SubgraphResult> {
    if (!admits()) return refusal;
    const admittedIn = state;
    const result = await route.send(call);
    // A straggler from before the last change says nothing of the subgraph as it is now.
    if (state === admittedIn) record(verdictOn(result));
    return result;
  }

  return {
    ...route,
    send: (call) => (call.isProbe ? route.send(call) : send(call)),
    setLive(value) {
      isLive = value;
      announce();
    },
  };
}
