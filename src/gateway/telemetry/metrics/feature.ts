import { succeed } from "../../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { tallyEngineEvents } from "./engine-events.js";
import { Instruments } from "./instruments.js";
import { measureEventLoop, processSnapshot } from "./process.js";
import { measureRequests } from "./requests.js";
import { measureSubgraphs } from "./subgraphs.js";

/** Measures one process that serves requests. No label has a value that a client can choose. */
export const openMetrics: OpenFeature = () => {
  const instruments = new Instruments();
  const events = tallyEngineEvents(instruments);
  return succeed({
    ...measureRequests(instruments),
    intercept: measureSubgraphs(instruments, events.introduce),
    observe: events.count,
    metrics: async () => [...(await instruments.snapshot()), ...(await processSnapshot())],
    stop: measureEventLoop(instruments),
  });
};
