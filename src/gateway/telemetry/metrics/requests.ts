import type { Feature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { statusOf } from "../request-summary.js";
import { byLabel, type Instruments } from "./instruments.js";

/** A series that appears with its first event hides that event from `rate`, so the usual ones start at zero. */
const USUAL_STATUSES = [200, 500, 503];

/** It must be the first feature, so that every request that finishes has passed its `admit`. */
export function measureRequests(instruments: Instruments): Required<Pick<Feature, "admit" | "subscribed" | "finish">> {
  const total = instruments.counter("requests_total", "GraphQL requests that have ended.", ["kind", "status"]);
  const seconds = instruments.durations("request_duration_seconds", "From a request's head to its answer.", ["kind"]);
  const inFlight = instruments.gauge("requests_in_flight", "GraphQL requests that have begun and not ended.");
  const open = instruments.gauge("subscriptions_open", "Clients' subscriptions that are open.");
  const subscriptions = new WeakSet<RequestContext>();
  const ofKind = byLabel((kind: string) => ({
    seconds: seconds.labels(kind),
    total: byLabel((status: number) => total.labels(kind, `${status}`)),
  }));
  for (const kind of ["query", "mutation", "unknown"]) {
    seconds.zero({ kind });
    for (const status of USUAL_STATUSES) ofKind(kind).total(status).inc(0);
  }

  function answered(status: number, { operation, startedAt }: RequestContext): void {
    const series = ofKind(operation?.kind ?? "unknown");
    inFlight.dec();
    series.total(status).inc();
    series.seconds.observe((performance.now() - startedAt) / 1000);
  }

  return {
    admit: () => void inFlight.inc(),
    // As a request, a subscription ends when it opens. How long it then lasts is no latency.
    subscribed(context) {
      answered(200, context);
      subscriptions.add(context);
      open.inc();
    },
    finish(ending, context) {
      if (subscriptions.delete(context)) open.dec();
      else answered(statusOf(ending), context);
    },
  };
}
