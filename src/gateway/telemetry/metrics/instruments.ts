import { Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Snapshot } from "./snapshot.js";

const PREFIX = "graphweld_";
const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

/** Makes metrics in a registry of their own. The global one would clash with a plugin's, and with `dev`'s next. */
export class Instruments {
  readonly #registry = new Registry();

  counter(name: string, help: string, labelNames: readonly string[] = []): Counter {
    return new Counter({ name: PREFIX + name, help, labelNames, registers: [this.#registry] });
  }

  /** `aggregator` says how the values of several workers become one. */
  gauge(name: string, help: string, labelNames: readonly string[] = [], aggregator: "sum" | "max" = "sum"): Gauge {
    return new Gauge({ name: PREFIX + name, help, labelNames, aggregator, registers: [this.#registry] });
  }

  durations(name: string, help: string, labelNames: readonly string[] = []): Histogram {
    return new Histogram({ name: PREFIX + name, help, labelNames, buckets: SECONDS, registers: [this.#registry] });
  }

  snapshot(): Promise<Snapshot> {
    return this.#registry.getMetricsAsJSON();
  }
}

/** Resolves the child for each value of a label once. */
export function byLabel<Value, Child>(resolve: (value: Value) => Child): (value: Value) => Child {
  const children = new Map<Value, Child>();
  return (value) => {
    let child = children.get(value);
    if (child === undefined) {
      child = resolve(value);
      children.set(value, child);
    }
    return child;
  };
}
