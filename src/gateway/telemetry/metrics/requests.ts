import type { Feature } from "../../pipeline/feature.js";
import { statusOf } from "../request-summary.js";
import { byLabel, type Instruments } from "./instruments.js";

/** A series that appears with its first event hides that event from `rate`, so the usual ones start at zero. */
const USUAL_STATUSES = [200, 500, 503];

/** It must be the first feature, so that every request that finishes has passed its `admit`. */
export function measureRequests(instruments: Instruments): Required<Pick<Feature, "admit" | "finish">> {
  const total = instruments.counter("requests_total", "GraphQL requests that have ended.", ["kind", "status"]);
  const seconds = instruments.durations("request_duration_seconds", "From a request's head to its answer.", ["kind"]);
  const inFlight = instruments.gauge("requests_in_flight", "GraphQL requests that have begun and not ended.");
  const ofKind = byLabel((kind: string) => ({
    seconds: seconds.labels(kind),
    total: byLabel((status: number) => total.labels(kind, `${status}`)),
  }));
  for (const kind of ["query", "mutation", "unknown"]) {
    seconds.zero({ kind });
    for (const status of USUAL_STATUSES) ofKind(kind).total(status).inc(0);
  }

  return {
    admit: () => void inFlight.inc(),
    finish(ending, { operation, startedAt }) {
      const series = ofKind(operation?.kind ?? "unknown");
      inFlight.dec();
      series.total(statusOf(ending)).inc();
      series.seconds.observe((performance.now() - startedAt) / 1000);
    },
  };
}
