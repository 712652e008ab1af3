import { createHash } from "node:crypto";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Artifact } from "../../artifact/artifact.js";
import { parseArtifact } from "../../artifact/parse.js";
import type { Diagnostic, Outcome } from "../../diagnostics/diagnostic.js";
import { messageOf, problem, refuse } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";
import type { HookOptions, HookResult } from "./hook.js";
import type { ArtifactSource } from "./source.js";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;

/** One content of the source, on its way to going live. A newer one aborts it. */
interface Candidate {
  readonly fingerprint: string;
  readonly superseded: AbortController;
  /** The codes already logged for this content. */
  readonly reported: Set<string>;
}

function fingerprintOf(text: Outcome<SourceText>): string {
  const content = text.ok ? text.value.text : text.diagnostics.map(({ message }) => message).join();
  return createHash("sha256").update(content).digest("hex");
}

/** Yields at once, then after ever longer pauses, until the signal aborts. */
async function* attempts(signal: AbortSignal): AsyncGenerator<void> {
  for (let pause = FIRST_RETRY_MS; !signal.aborted; pause = Math.min(pause * 2, LONGEST_RETRY_MS)) {
    yield;
    // The jitter keeps a fleet from probing a recovering subgraph in step.
    await sleep(pause * (0.75 + Math.random() / 4), undefined, { signal }).catch(() => undefined);
  }
}

/** An Apollo `SupergraphManager`: it reads, verifies, health-checks and then updates. The newest content wins. */
export class Loader {
  readonly #source: ArtifactSource;
  readonly #log: Log;
  #engine: HookOptions | undefined;
  #deliverFirst: ((result: HookResult) => void) | undefined;
  #stopWatching: (() => void) | undefined;
  #live: Artifact | undefined;
  #candidate: Candidate | undefined;
  /** Reads happen one at a time, so that an older content never overtakes a newer one. */
  #reading: Promise<void> = Promise.resolve();
  #updating: Promise<void> = Promise.resolve();
  #stopped = false;

  constructor(source: ArtifactSource, log: Log) {
    this.#source = source;
    this.#log = log;
  }

  initialize(engine: HookOptions): Promise<HookResult> {
    if (this.#engine) return Promise.reject(new Error("A supergraph manager serves one gateway, once."));
    this.#engine = engine;
    return new Promise((resolve) => {
      if (this.#stopped) return;
      this.#deliverFirst = resolve;
      this.#stopWatching = this.#source.watch(() => this.#read(false));
      this.#read(false);
    });
  }

  /** Reads the source now, and gives a version that is held back its next try at once. */
  reload(): void {
    this.#read(true);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#stopWatching?.();
    this.#candidate?.superseded.abort();
    await this.#updating;
  }

  #read(forced: boolean): void {
    this.#reading = this.#reading.then(async () => {
      const text = await this.#source
        .read()
        .catch((error) => refuse("ARTIFACT_UNAVAILABLE", `${this.#source.name} cannot be read: ${messageOf(error)}.`));
      const fingerprint = fingerprintOf(text);
      const same = this.#candidate?.fingerprint === fingerprint ? this.#candidate : undefined;
      if (!this.#engine || this.#stopped || (same && !forced)) return;

      this.#candidate?.superseded.abort();
      const candidate = { fingerprint, superseded: new AbortController(), reported: same?.reported ?? new Set() };
      this.#candidate = candidate;
      this.#advance(candidate, text, this.#engine).catch((error) => this.#refuseAsInvalid(candidate, error));
    });
  }

  async #advance(candidate: Candidate, text: Outcome<SourceText>, engine: HookOptions): Promise<void> {
    const { signal } = candidate.superseded;
    if (!text.ok) {
      this.#refuse(candidate, text.diagnostics);
      for await (const _ of attempts(signal)) this.#read(false);
      return;
    }
    const verified = parseArtifact(text.value);
    if (!verified.ok) return this.#refuse(candidate, verified.diagnostics);
    const artifact = verified.value;

    await this.#updating;
    if (signal.aborted || artifact.digest === this.#live?.digest) return;
    const prepared = await engine.prepare?.(artifact);
    if (prepared?.ok === false) return this.#refuse(candidate, prepared.diagnostics, artifact);

    // The first version is not checked: a gateway must be able to start before its subgraphs.
    if (this.#live) await this.#awaitHealth(candidate, artifact, engine);
    if (signal.aborted) return;
    this.#updating = this.#goLive(artifact, engine, prepared?.diagnostics ?? []).catch((error) =>
      this.#refuseAsInvalid(candidate, error, artifact),
    );
  }

  async #awaitHealth(candidate: Candidate, artifact: Artifact, engine: HookOptions): Promise<void> {
    for await (const _ of attempts(candidate.superseded.signal)) {
      try {
        return await engine.healthCheck(artifact.supergraphSdl, artifact);
      } catch (error) {
        const help = "It goes live as soon as the check passes. Start the subgraph, or correct its URL.";
        const message = `Version ${artifact.version} is held back. ${messageOf(error)}`;
        this.#refuse(candidate, [problem("HEALTH_CHECK_FAILED", message, { help })], artifact);
      }
    }
  }

  async #goLive(artifact: Artifact, engine: HookOptions, warnings: readonly Diagnostic[]): Promise<void> {
    const { supergraphSdl, version } = artifact;
    const previous = this.#live?.version;
    if (previous) await engine.update(supergraphSdl, artifact);
    else {
      this.#deliverFirst?.({ supergraphSdl, artifact, cleanup: () => this.stop() });
      // Apollo's gateway overwrites an update that comes before it has taken the hook's result.
      await nextTurn();
    }
    this.#live = artifact;
    for (const warning of warnings) logDiagnostic(this.#log, warning, { version });
    this.#log.info({ version, previous }, `Serving version ${version} of ${this.#source.name}.`);
  }

  #refuseAsInvalid(candidate: Candidate, error: unknown, artifact?: Artifact): void {
    const message = `The supergraph in ${this.#source.name} cannot be loaded. ${messageOf(error).slice(0, 2000)}`;
    this.#refuse(candidate, [problem("SUPERGRAPH_INVALID", message, { help: "Compose it again." })], artifact);
  }

  /** Logs one line, however many faults there are and however often the same content is tried. */
  #refuse(candidate: Candidate, diagnostics: readonly Diagnostic[], artifact?: Artifact): void {
    const main = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
    if (!main || candidate.superseded.signal.aborted || candidate.reported.has(main.code)) return;
    candidate.reported.add(main.code);

    const serving = this.#live?.version;
    const others = diagnostics.filter((diagnostic) => diagnostic !== main).map(({ message }) => message);
    const state = serving ? `Version ${serving} keeps serving.` : "Waiting for an artifact that can be served.";
    const message = [main.message, ...others, state].join(" ");
    logDiagnostic(this.#log, { ...main, message }, { refused: artifact?.version, serving });
  }
}
