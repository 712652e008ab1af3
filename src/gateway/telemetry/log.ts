import type { Diagnostic } from "../../diagnostics/diagnostic.js";

export const logLevels = ["debug", "info", "warn", "error", "silent"] as const;
export type LogLevel = (typeof logLevels)[number];

/** The part of pino's logger that the gateway uses. `console` fits it too. */
export type Log = Record<Exclude<LogLevel, "silent">, (fields: object, message: string) => void>;

const levelBySeverity = { error: "error", warning: "warn", info: "info" } as const;

export function logDiagnostic(log: Log, diagnostic: Diagnostic, fields: object = {}): void {
  const { code, severity, message, help } = diagnostic;
  const locations = diagnostic.locations.map(({ file, line, column }) => ({ file, line, column }));
  log[levelBySeverity[severity]]({ code, ...fields, ...(locations.length > 0 && { locations }), help }, message);
}
