import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Artifact } from "../../artifact/artifact.js";
import type { Release } from "../../artifact/release.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { messageOf, problem, refuse } from "../../diagnostics/problem.js";
import { type Log, logDiagnostic } from "../telemetry/log.js";
import type { HookOptions, HookResult } from "./hook.js";
import type { LastGood } from "./last-good.js";
import { backoff, jittered } from "./pauses.js";
import { checkRewind } from "./rewind.js";
import type { ArtifactSource, Reading } from "./source.js";
import type { LoaderStatus, Refusal, ReloadResult, ReloadTally } from "./status.js";

const LONGEST_RETRY_MS = 5000;
/** At the start, the source has this long to answer before the cached release serves. */
const HEAD_START_MS = 1000;

/** One content of the source, on its way to going live. A newer one aborts it. */
interface Candidate {
  readonly reading: Reading;
  readonly superseded: AbortController;
  /** The codes already logged for this content. */
  readonly reported: Set<string>;
  result?: ReloadResult;
}

type Waiter = (result: ReloadResult) => void;

/** An Apollo `SupergraphManager`: it reads, verifies, health-checks and then updates. The newest content wins. */
export class Loader {
  readonly #source: ArtifactSource;
  readonly #lastGood: LastGood;
  readonly #log: Log;
  #engine: HookOptions | undefined;
  #deliverFirst: ((result: HookResult) => void) | undefined;
  #stopWatching: (() => void) | undefined;
  #live: { readonly release: Release; readonly loadedAt: string } | undefined;
  #lastRefusal: Refusal | undefined;
  #candidate: Candidate | undefined;
  #headStart: NodeJS.Timeout | undefined;
  #hasTriedCache = false;
  #isReading = false;
  #isDue = false;
  /** The callers of `reload` whose read has not ended. Those of one that has begun come first. */
  readonly #unread: Waiter[] = [];
  /** Those who wait for the candidate, or for whichever supersedes it. */
  readonly #undecided: Waiter[] = [];
  #updating: Promise<void> = Promise.resolve();
  #stopped = false;
  readonly #counts = { loaded: 0, unchanged: 0, refused: 0, held_back: 0, waiting: 0 };
  #isBehind = false;

  constructor(source: ArtifactSource, lastGood: LastGood, log: Log) {
    this.#source = source;
    this.#lastGood = lastGood;
    this.#log = log;
  }

  initialize(engine: HookOptions): Promise<HookResult> {
    if (this.#engine) return Promise.reject(new Error("A supergraph manager serves one gateway, once."));
    this.#engine = engine;
    return new Promise((resolve) => {
      if (this.#stopped) return;
      this.#deliverFirst = resolve;
      this.#stopWatching = this.#source.watch(() => void this.#read());
      this.#headStart = setTimeout(() => this.#serveCached(), HEAD_START_MS);
      void this.#read();
    });
  }

  status(): LoaderStatus {
    const { artifact, channel, signer } = this.#live?.release ?? {};
    return {
      source: this.#source.name,
      version: artifact?.version,
      digest: artifact?.digest,
      channel: channel?.name,
      sequence: channel?.sequence,
      keyId: signer,
      loadedAt: this.#live?.loadedAt,
      lastRefusal: this.#lastRefusal,
    };
  }

  tally(): ReloadTally {
    return { counts: { ...this.#counts }, isBehind: this.#isBehind };
  }

  /** Reads the source now, and gives a version that is held back its next try at once. It never rejects. */
  reload(): Promise<ReloadResult> {
    if (this.#stopped) return Promise.resolve("stopped");
    return new Promise((resolve) => {
      this.#unread.push(resolve);
      void this.#read();
    });
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#stopWatching?.();
    clearTimeout(this.#headStart);
    this.#candidate?.superseded.abort();
    for (const settle of [...this.#unread.splice(0), ...this.#undecided.splice(0)]) settle("stopped");
    await this.#updating;
  }

  /** Reads happen one at a time, so that an older content never overtakes a newer one. Calls meanwhile share the next. */
  async #read(): Promise<void> {
    const engine = this.#engine;
    this.#isDue = true;
    if (this.#isReading || !engine) return;
    this.#isReading = true;
    while (this.#isDue && !this.#stopped) {
      this.#isDue = false;
      const callers = this.#unread.length;
      const reading = await this.#source.read(callers > 0 || this.#candidate?.result === "refused").catch((error) => ({
        release: refuse("ARTIFACT_UNAVAILABLE", `${this.#source.name} cannot be read: ${messageOf(error)}.`),
        isUnreadable: true,
      }));
      clearTimeout(this.#headStart);
      this.#undecided.push(...this.#unread.splice(0, callers));
      if (!this.#stopped) this.#consider(reading, callers > 0, engine);
    }
    this.#isReading = false;
  }

  #consider(reading: Reading, isForced: boolean, engine: HookOptions): void {
    const earlier = this.#candidate;
    const same = earlier?.reading === reading ? earlier : undefined;
    if (same && (!isForced || same.result === undefined)) return;
    earlier?.superseded.abort();
    const candidate = { reading, superseded: new AbortController(), reported: same?.reported ?? new Set<string>() };
    this.#candidate = candidate;
    if (earlier?.result === "refused") this.#logRecovery(earlier.reading, reading);
    this.#advance(candidate, engine).catch((error) => this.#refuse(candidate, [this.#invalid(error)]));
  }

  #logRecovery(before: Reading, { release }: Reading): void {
    if (before.release.ok || !release.ok || !this.#live) return;
    const { version } = release.value.artifact;
    const news = before.isUnreadable
      ? "can be read again."
      : `no longer holds what was refused. It has version ${version}.`;
    this.#log.info({}, `${this.#source.name} ${news}`);
  }

  async #advance(candidate: Candidate, engine: HookOptions): Promise<void> {
    const { signal } = candidate.superseded;
    const { release: found } = candidate.reading;
    if (!found.ok) return this.#refuse(candidate, found.diagnostics);
    const release = found.value;

    await this.#updating;
    if (signal.aborted) return;
    const rewind = checkRewind(release, this.#live?.release ?? this.#lastGood.release, this.#lastGood.file);
    if (rewind?.severity === "error") return this.#refuse(candidate, [rewind]);
    const warnings = rewind ? [rewind] : [];

    if (release.artifact.digest !== this.#live?.release.artifact.digest) {
      const prepared = await engine.prepare?.(release.artifact);
      if (prepared?.ok === false) return this.#refuse(candidate, prepared.diagnostics);
      warnings.push(...(prepared?.diagnostics ?? []));
      // The first version is not checked: a gateway must be able to start before its subgraphs.
      if (this.#live) await this.#awaitHealth(candidate, release.artifact, engine);
      if (signal.aborted) return;
    }
    this.#updating = this.#goLive(release, engine, warnings).then(
      (result) => this.#conclude(candidate, result),
      (error) => this.#refuse(candidate, [this.#invalid(error)]),
    );
  }

  async #awaitHealth(candidate: Candidate, artifact: Artifact, engine: HookOptions): Promise<void> {
    const { signal } = candidate.superseded;
    for (let failures = 1; !signal.aborted; failures += 1) {
      try {
        return await engine.healthCheck(artifact.supergraphSdl, artifact);
      } catch (error) {
        const help = "It goes live as soon as the check passes. Start the subgraph, or correct its URL.";
        const message = `Version ${artifact.version} is held back. ${messageOf(error)}`;
        this.#refuse(candidate, [problem("HEALTH_CHECK_FAILED", message, { help })], "held_back");
      }
      await sleep(jittered(backoff(failures, LONGEST_RETRY_MS)), undefined, { signal }).catch(() => undefined);
    }
  }

  /** A release of the live version changes no supergraph, but its sequence number counts. */
  async #goLive(
    release: Release,
    engine: HookOptions,
    warnings: readonly Diagnostic[],
    origin = this.#source.name,
  ): Promise<ReloadResult> {
    const { artifact } = release;
    const { supergraphSdl, version } = artifact;
    const live = this.#live;
    const isSame = artifact.digest === live?.release.artifact.digest;
    // It is kept first, so that no crash can take a gateway back behind a version that has answered.
    await this.#lastGood.keep(release);
    if (live && !isSame) {
      try {
        await engine.update(supergraphSdl, artifact);
      } catch (error) {
        await this.#lastGood.keep(live.release);
        throw error;
      }
    }
    this.#live = { release, loadedAt: live && isSame ? live.loadedAt : new Date().toISOString() };
    if (!live) {
      this.#deliverFirst?.({ supergraphSdl, artifact, cleanup: () => this.stop() });
      // Apollo's gateway overwrites an update that comes before it has taken the hook's result.
      await nextTurn();
    }
    for (const warning of warnings) logDiagnostic(this.#log, warning, { version });
    this.#counts[isSame ? "unchanged" : "loaded"] += 1;
    if (isSame) return "unchanged";
    const { channel, sequence } = this.status();
    const previous = live?.release.artifact.version;
    this.#log.info({ version, previous, channel, sequence }, `Serving version ${version} of ${origin}.`);
    return "loaded";
  }

  /** It runs only while no candidate is being prepared, and the next one waits for it. */
  #serveCached(): void {
    const { release, file } = this.#lastGood;
    const engine = this.#engine;
    if (!release || !engine || this.#hasTriedCache) return;
    this.#hasTriedCache = true;
    const ignore = (cause: string | undefined) => {
      const message = `${cause} The cached release is ignored.`;
      logDiagnostic(this.#log, problem("CACHE_REFUSED", message, { severity: "warning" }));
    };
    this.#updating = this.#updating
      .then(async () => {
        if (this.#live) return;
        const prepared = await engine.prepare?.(release.artifact);
        if (this.#stopped) return;
        if (prepared?.ok === false) return ignore(prepared.diagnostics[0]?.message);
        await this.#goLive(release, engine, prepared?.diagnostics ?? [], `${this.#source.name}, as cached in ${file}`);
      })
      .catch((error) => ignore(this.#invalid(error).message));
  }

  #conclude(candidate: Candidate, result: ReloadResult): void {
    if (candidate.superseded.signal.aborted) return;
    candidate.result = result;
    this.#isBehind = result !== "loaded" && result !== "unchanged";
    for (const settle of this.#undecided.splice(0)) settle(result);
  }

  #invalid(error: unknown): Diagnostic {
    const message = `The supergraph in ${this.#source.name} cannot be loaded. ${messageOf(error).slice(0, 2000)}`;
    return problem("SUPERGRAPH_INVALID", message, { help: "Compose it again." });
  }

  /** Logs one line, however many faults there are and however often the same content is tried. */
  #refuse(candidate: Candidate, diagnostics: readonly Diagnostic[], how: "refused" | "held_back" = "refused"): void {
    const main = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
    if (!main || candidate.superseded.signal.aborted) return;
    const { release, version: named } = candidate.reading;
    const version = release.ok ? release.value.artifact.version : named;
    const message = [main, ...diagnostics.filter((other) => other !== main)].map((one) => one.message).join(" ");
    const isWaiting = main.severity === "info";
    if (!isWaiting) this.#lastRefusal = { code: main.code, message, version, time: new Date().toISOString() };
    const result = isWaiting ? "waiting" : how;
    if (candidate.result !== result) this.#counts[result] += 1;
    this.#conclude(candidate, result);
    this.#serveCached();
    if (candidate.reported.has(main.code)) return;
    candidate.reported.add(main.code);

    const serving = this.#live?.release.artifact.version;
    const state = serving ? `Version ${serving} keeps serving.` : "Waiting for an artifact that can be served.";
    const fields = { [isWaiting ? "awaited" : "refused"]: version, serving };
    logDiagnostic(this.#log, { ...main, message: `${message} ${state}` }, fields);
  }
}
