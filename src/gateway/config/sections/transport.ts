import { positiveDuration } from "../../../config/duration.js";
import { httpUrl } from "../../../config/http-url.js";

export const transportDefaults = {
  timeout: positiveDuration
    .prefault("30s")
    .describe("The time for one subgraph request, from connecting to the last byte."),
};

export const transportOverrides = {
  url: httpUrl.optional().describe("Replaces the subgraph's URL in the artifact."),
  timeout: positiveDuration.optional().describe("Replaces `subgraph_defaults.timeout` for this subgraph."),
};
