import { AggregatorRegistry, Registry } from "prom-client";
import type { Snapshot } from "./snapshot.js";

export const EXPOSITION_TYPE = Registry.PROMETHEUS_CONTENT_TYPE;

const registryOf = (snapshots: readonly Snapshot[]) => AggregatorRegistry.aggregate([...snapshots]);

/** Metrics of one name become one, each by its own aggregator. */
export const addUp = (snapshots: readonly Snapshot[]): Promise<Snapshot> => registryOf(snapshots).getMetricsAsJSON();

/** Prometheus's text format. */
export const expose = (snapshots: readonly Snapshot[]): Promise<string> => registryOf(snapshots).metrics();
