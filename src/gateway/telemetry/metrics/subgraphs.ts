import type { Intercept } from "../../subgraphs/request.js";
import { outcomeOf } from "../request-summary.js";
import { byLabel, type Instruments } from "./instruments.js";

const USUAL_OUTCOMES = ["ok", "http_error", "bad_response", "unreachable", "timeout"];

/** `introduce` is told of each subgraph once, at its first request. */
export function measureSubgraphs(instruments: Instruments, introduce: (subgraph: string) => void): Intercept {
  const total = instruments.counter("subgraph_requests_total", "Subgraph requests, each with all its retries.", [
    "subgraph",
    "outcome",
  ]);
  const seconds = instruments.durations("subgraph_request_duration_seconds", "A subgraph request and its retries.", [
    "subgraph",
  ]);
  const ofSubgraph = byLabel((subgraph: string) => {
    introduce(subgraph);
    const ofOutcome = byLabel((outcome: string) => total.labels(subgraph, outcome));
    for (const outcome of USUAL_OUTCOMES) ofOutcome(outcome).inc(0);
    return { seconds: seconds.labels(subgraph), total: ofOutcome };
  });

  return ({ name }, request, send) => {
    if (request.isProbe) return send(request);
    const series = ofSubgraph(name);
    const startedAt = performance.now();
    return send(request).then((result) => {
      series.total(outcomeOf(result)).inc();
      series.seconds.observe((performance.now() - startedAt) / 1000);
      return result;
    });
  };
}
