import { type DestinationStream, type LoggerOptions, pino } from "pino";
import type { Log, LogLevel } from "./log.js";

export interface LogOptions {
  readonly level: LogLevel;
  /** `documents` is JSON in which each line also has the keys of every command's `--format json` output. */
  readonly style: "json" | "documents" | "plain" | "coloured";
  readonly stream: NodeJS.WritableStream;
}

function asDocuments(log: Log): Log {
  const at = (level: keyof Log, severity: string) => (fields: object, message: string) => {
    const { code, locations = [], help }: { code?: unknown; locations?: unknown; help?: unknown } = fields;
    const diagnostics = code ? [{ code, severity, message, locations, help }] : [];
    log[level]({ format: 1, ok: level !== "error", diagnostics, ...fields }, message);
  };
  return {
    debug: at("debug", "info"),
    info: at("info", "info"),
    warn: at("warn", "warning"),
    error: at("error", "error"),
  };
}

async function readable(destination: NodeJS.WritableStream, colorize: boolean): Promise<DestinationStream> {
  const { prettyFactory } = await import("pino-pretty");
  const format = prettyFactory({ colorize, ignore: "pid,hostname", singleLine: true, translateTime: "SYS:HH:MM:ss" });
  return { write: (line) => destination.write(format(line)) };
}

export async function createLog({ level, style, stream }: LogOptions): Promise<Log> {
  const options: LoggerOptions = {
    level,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  };
  if (style === "json") return pino(options, stream);
  if (style === "documents") return asDocuments(pino(options, stream));
  return pino(options, await readable(stream, style === "coloured"));
}
