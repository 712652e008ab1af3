import { succeed } from "../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../pipeline/feature.js";
import { operationNameOf, statusOf } from "./request-summary.js";

/** Each field is named here, so that no header, URL or variable can get in. `dev` shows no line of this level. */
export const openAccessLog: OpenFeature = (_file, log) =>
  succeed({
    finish(ending, context) {
      const line = {
        requestId: context.requestId,
        version: ending.version,
        status: statusOf(ending),
        durationMs: Math.round((performance.now() - context.startedAt) * 100) / 100,
        address: context.address,
        method: context.method,
        operationKind: context.operation?.kind,
        operationName: operationNameOf(context),
      };
      log.info(line, "Request ended.");
    },
  });
