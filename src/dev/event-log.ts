import { LRUCache } from "lru-cache";
import type { Location, Severity } from "../diagnostics/diagnostic.js";
import type { Log } from "../gateway/telemetry/log.js";
import type { Tell } from "./events.js";

/** A client that polls would otherwise repeat one failure for as long as it lasts. */
const QUIET_MS = 10_000;

interface Fields {
  readonly code?: string;
  readonly cause?: string;
  readonly err?: unknown;
  readonly help?: string;
  readonly locations?: readonly Location[];
}

/** The gateway's log as events: warnings and errors alone, and each of them seldom. */
export function eventLog(tell: Tell): Log {
  const recent = new LRUCache<string, true>({ max: 500, ttl: QUIET_MS });
  const at = (severity: Severity) => (fields: Fields, text: string) => {
    const { code = "INTERNAL_ERROR", help, locations = [], err } = fields;
    if (recent.has(code + text)) return;
    recent.set(code + text, true);
    const cause = fields.cause ?? (err instanceof Error ? err.stack : undefined);
    const message = cause ? `${text} Cause: ${cause}.` : text;
    tell({ event: "log", diagnostics: [{ code, severity, message, locations, help }] });
  };
  return { debug: () => undefined, info: () => undefined, warn: at("warning"), error: at("error") };
}
