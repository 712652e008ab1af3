import { succeed } from "../../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { Rejection } from "../../server/rejection.js";

const SAMPLE_MS = 50;

function overloaded(limit: string): Rejection {
  const message = `The gateway is overloaded (load_shedding.${limit}). Try again shortly.`;
  return new Rejection(503, "GATEWAY_OVERLOADED", message, ["retry-after", "1"]);
}

const [tooMany, tooLate] = [overloaded("max_in_flight"), overloaded("max_event_loop_delay")];

export const openLoadShedding: OpenFeature = ({ config }) => {
  const { max_in_flight: maxInFlight = Infinity, max_event_loop_delay: maxDelayMs } = config.load_shedding ?? {};
  const inFlight = new Set<RequestContext>();
  let delayMs = 0;
  let sampledAt = performance.now();
  let hasWorked = false;

  function sample(): void {
    const now = performance.now();
    // A pause with no request about, such as loading the first supergraph, is not load.
    const lateMs = hasWorked ? Math.max(0, now - sampledAt - SAMPLE_MS) : 0;
    delayMs = (delayMs + lateMs) / 2;
    sampledAt = now;
    hasWorked = inFlight.size > 0;
  }

  const timer = maxDelayMs === undefined ? undefined : setInterval(sample, SAMPLE_MS).unref();
  return succeed({
    admit(context) {
      if (inFlight.size >= maxInFlight) return tooMany;
      if (delayMs > (maxDelayMs ?? Infinity)) return tooLate;
      inFlight.add(context);
      hasWorked = true;
      return undefined;
    },
    subscribed: (context) => void inFlight.delete(context),
    finish: (_ending, context) => void inFlight.delete(context),
    stop: () => clearInterval(timer),
  });
};
