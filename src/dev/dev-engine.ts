import { type Artifact, serializeArtifact } from "../artifact/artifact.js";
import { type Diagnostic, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Settings } from "../gateway/config/settings.js";
import type { Engine, OperationRequest, OperationResult, StartEngine } from "../gateway/engine/engine.js";
import type { ResultStream } from "../gateway/engine/stream.js";
import { Loader } from "../gateway/loader/loader.js";
import type { Reading } from "../gateway/loader/source.js";
import type { Pipeline } from "../gateway/pipeline/pipeline.js";
import type { RequestContext } from "../gateway/request-context.js";
import type { Endpoint } from "../gateway/subgraphs/endpoints.js";
import type { SubgraphHealth } from "../gateway/subgraphs/health.js";
import type { Intercept } from "../gateway/subgraphs/request.js";
import type { Log } from "../gateway/telemetry/log.js";
import type { DevObserver } from "./observer.js";
import { Recording } from "./recording.js";
import type { StandIns } from "./subgraphs/stand-ins.js";

export interface DevEngineOptions {
  readonly standIns: StandIns;
  readonly observer: DevObserver;
  readonly log: Log;
}

const ignore = () => undefined;
/** What the loader would log, `load` returns. */
const silence: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
const nothingKept = { file: "", release: undefined, keep: async () => undefined };

/** As text, because parsing the response would round its large numbers. */
function withMockedSubgraphs(body: string | Buffer, names: readonly string[]): string | Buffer {
  if (names.length === 0 || body.length === 0) return body;
  return `${body.toString().slice(0, -1)},"extensions":${JSON.stringify({ mockedSubgraphs: names })}}`;
}

/** The engine and the loader of `serve` under one set of settings, with mocks behind them and each operation traced. */
export class DevEngine implements Engine {
  readonly #options: DevEngineOptions;
  readonly #engine: Engine;
  readonly #pipeline: Pipeline;
  readonly #loader: Loader;
  readonly #recordings = new WeakMap<RequestContext, Recording>();
  readonly #running = new Set<Promise<unknown>>();
  #offer: (reading: Reading) => void = ignore;
  #reading = new Promise<Reading>((resolve) => {
    this.#offer = resolve;
  });
  #findings: readonly Diagnostic[] = [];

  constructor(startEngine: StartEngine, settings: Settings, pipeline: Pipeline, options: DevEngineOptions) {
    this.#pipeline = pipeline;
    this.#options = options;
    const source = { name: "the composed graph", read: () => this.#reading, watch: () => ignore };
    this.#loader = new Loader(source, nothingKept, silence);
    this.#engine = startEngine({
      ...settings,
      // A subgraph that is down is no reason to hold a save back.
      health: { ...settings.health, mode: "off" },
      isDev: true,
      // No setting leads here, so `serve` cannot mock.
      hooks: { ...pipeline.hooks, standIn: this.#intercept },
      log: options.log,
      supergraphSdl: (hook) =>
        this.#loader.initialize({
          ...hook,
          prepare: async (artifact) => {
            const prepared = (await hook.prepare?.(artifact)) ?? succeed(undefined);
            this.#findings = prepared.diagnostics;
            return prepared;
          },
        }),
    });
  }

  get version(): string | undefined {
    return this.#engine.version;
  }

  get endpoints(): readonly Endpoint[] {
    return this.#engine.endpoints;
  }

  /** Call it for one artifact at a time. */
  async load(artifact: Artifact): Promise<Outcome<unknown>> {
    const reading = { release: succeed({ artifact, text: serializeArtifact(artifact), signatures: [] }) };
    this.#offer(reading);
    this.#reading = Promise.resolve(reading);
    if (artifact.version !== this.version) this.#findings = [];
    const result = await this.#loader.reload();
    if (result === "loaded" || result === "unchanged") return succeed(undefined, this.#findings);
    const refusal = this.#loader.status().lastRefusal;
    if (this.#findings.length > 0 || !refusal) return fail(this.#findings);
    return fail([{ code: refusal.code, severity: "error", message: refusal.message, locations: [] }]);
  }

  async execute(request: OperationRequest, context: RequestContext): Promise<OperationResult> {
    const recording = new Recording();
    context.onPlan = (plan) => {
      recording.plan = plan;
    };
    this.#recordings.set(context, recording);
    const result = await this.#awaitedOnRetiring(this.#engine.execute(request, context));
    if (context.cancellation.cancelled) return result;
    const { body, stream } = result;
    if (!stream) return { ...result, body: this.#shown(body, request, recording) };

    let end: () => void = ignore;
    const ended = new Promise<void>((resolve) => {
      end = resolve;
    });
    context.cancellation.onCancel(end);
    // A subscription may never end, so it is told to reconnect in place of being awaited.
    if (stream.kind === "defer") void this.#awaitedOnRetiring(ended);
    return { ...result, stream: { ...stream, parts: this.#shownParts(stream, request, recording, end) } };
  }

  probeSubgraphs(timeoutMs: number): Promise<SubgraphHealth[]> {
    return this.#engine.probeSubgraphs(timeoutMs);
  }

  /** Stops once the operations in flight have ended. */
  async retire(): Promise<void> {
    while (this.#running.size > 0) await Promise.allSettled(this.#running);
    await this.stop();
  }

  async stop(): Promise<void> {
    await this.#loader.stop();
    await this.#engine.stop();
    await this.#pipeline.stop();
  }

  #awaitedOnRetiring<Value>(running: Promise<Value>): Promise<Value> {
    this.#running.add(running);
    return running.finally(() => this.#running.delete(running));
  }

  /** Traces what led to a response, and names its mocks in it. */
  #shown(body: string | Buffer, request: OperationRequest, recording: Recording): string | Buffer {
    const trace = recording.trace(request);
    if (trace) this.#options.observer.operation(trace);
    return withMockedSubgraphs(body, recording.mockedSubgraphs());
  }

  async *#shownParts({ kind, parts }: ResultStream, request: OperationRequest, recording: Recording, end: () => void) {
    try {
      for await (const part of parts) {
        const shown = this.#shown(part, request, recording);
        if (kind === "subscription") recording.clear();
        yield shown;
      }
    } finally {
      end();
    }
  }

  readonly #intercept: Intercept = async (endpoint, request, send) => {
    const sentAt = performance.now();
    const answered = await this.#options.standIns.answer(endpoint, request, () => send(request));
    const isOpening = answered.reply.ok && answered.reply.passEvent;
    if (!isOpening) this.#recordings.get(request.context)?.add(endpoint.name, request, sentAt, answered);
    return answered.reply;
  };
}
