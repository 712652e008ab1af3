import { type ExportResult, ExportResultCode } from "@opentelemetry/core";
import { JsonTraceSerializer, ProtobufTraceSerializer } from "@opentelemetry/otlp-transformer";
import type { ReadableSpan, SpanExporter } from "@opentelemetry/sdk-trace-base";
import { Pool } from "undici";
import { messageOf, problem, systemCodeOf } from "../../../diagnostics/problem.js";
import type { TracingConfig } from "../../config/sections/telemetry.js";
import { type Log, logDiagnostic } from "../log.js";
import { EXPORT_MS } from "./limits.js";

const encodings = {
  "http/protobuf": { type: "application/x-protobuf", serializer: ProtobufTraceSerializer },
  "http/json": { type: "application/json", serializer: JsonTraceSerializer },
};

/** A collector that keeps failing, or fails now and then, is logged this seldom. */
const QUIET_MS = 60_000;

/**
 * OTLP over HTTP. OpenTelemetry's own exporters add headers and certificates from OTEL_* variables, read answers of any
 * size, and cannot be cut short. This one sends each batch once, to the configured address, and follows no redirect.
 */
export class CollectorExporter implements SpanExporter {
  readonly #pool: Pool;
  readonly #origin: string;
  readonly #path: string;
  readonly #headers: string[];
  readonly #serializer: typeof JsonTraceSerializer;
  readonly #log: Log;
  #quietUntil = 0;

  constructor({ endpoint, protocol, headers }: TracingConfig, log: Log) {
    const { origin, pathname, search } = new URL(endpoint);
    const { type, serializer } = encodings[protocol];
    const given = Object.entries(headers).filter(([name]) => name.toLowerCase() !== "content-type");
    this.#pool = new Pool(origin, { connections: 4 });
    this.#origin = origin;
    this.#path = (pathname === "/" ? "/v1/traces" : pathname) + search;
    this.#headers = ["content-type", type, ...given.flat()];
    this.#serializer = serializer;
    this.#log = log;
  }

  export(spans: ReadableSpan[], done: (result: ExportResult) => void): void {
    this.#send(spans).then(
      () => done({ code: ExportResultCode.SUCCESS }),
      (error) => {
        this.#report(messageOf(error) || (systemCodeOf(error) ?? "no connection"));
        done({ code: ExportResultCode.FAILED, error });
      },
    );
  }

  /** Waits for the batches that are on their way. */
  async shutdown(): Promise<void> {
    if (!this.#pool.destroyed) await this.#pool.close();
  }

  /** Gives up on them. It does not wait, because a connection that is still being opened cannot be cancelled. */
  abandon(): void {
    this.#pool.destroy(new Error("the gateway stopped before an answer came")).catch(() => undefined);
  }

  async #send(spans: ReadableSpan[]): Promise<void> {
    const { statusCode, body } = await this.#pool.request({
      method: "POST",
      path: this.#path,
      headers: this.#headers,
      body: this.#serializer.serializeRequest(spans) ?? null,
      signal: AbortSignal.timeout(EXPORT_MS),
    });
    await body.dump();
    if (statusCode > 299) throw new Error(`it answered with status ${statusCode}`);
  }

  #report(cause: string): void {
    if (performance.now() < this.#quietUntil) return;
    this.#quietUntil = performance.now() + QUIET_MS;
    const message = `The collector at ${this.#origin} did not take some spans, and they are lost.`;
    const help = "Start the collector, or correct `tracing` in gateway.yaml. Requests are not affected.";
    logDiagnostic(this.#log, problem("TRACE_EXPORT_FAILED", message, { severity: "warning", help }), { cause });
  }
}
