import type { MetricObjectWithValues, MetricValue } from "prom-client";

/** The metrics of one process, or of several added up. It is plain data, so that a worker can send it. */
export type Snapshot = readonly MetricObjectWithValues<MetricValue<string>>[];
