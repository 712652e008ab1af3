import type { Artifact } from "../../artifact/artifact.js";
import type { JudgedChange } from "../../check/changes/change.js";
import { compositionSlot } from "../../compose/cache/cache.js";
import type { Project } from "../../compose/project.js";
import { Composer, type Listeners } from "../../compose/worker/composer.js";
import { addsNothing } from "../../compose/worker/early-errors.js";
import { after, type Diagnostic, type Outcome } from "../../diagnostics/diagnostic.js";
import { messageOf, problem } from "../../diagnostics/problem.js";
import type { Tell } from "../events.js";
import type { DevObserver } from "../observer.js";
import type { Comparison, Composed } from "./dev-thread.js";

export interface GraphLoopOptions {
  /** Makes an artifact the live one, or says why the gateway refuses it. */
  serve(artifact: Artifact): Promise<Outcome<unknown>>;
  readonly observer: DevObserver;
  readonly tell: Tell;
  readonly signal: AbortSignal;
  /** Without it, no cache is read or written. */
  readonly cacheFolder?: string | undefined;
}

const identityOf = ({ code, message }: Diagnostic) => code + message;

/** Takes each saved project to the gateway, and says how that went. Of several that wait, only the newest counts. */
export class GraphLoop {
  readonly #options: GraphLoopOptions;
  readonly #composer = new Composer({ thread: new URL("./dev-thread.js", import.meta.url) });
  #queue: Promise<void> = Promise.resolve();
  #outdated = new AbortController();
  #latest: Outcome<Project> | undefined;
  #live: Composed | undefined;
  #isRefused = false;
  #isFirst = true;
  #knownHints: ReadonlySet<string> = new Set();

  constructor(options: GraphLoopOptions) {
    this.#options = options;
  }

  /** A file that was saved as it was changes nothing, and prints nothing. */
  take(project: Outcome<Project>): void {
    if (JSON.stringify(project) !== JSON.stringify(this.#latest)) this.#enqueue(project);
  }

  /** Offers the last save again, if it was refused. New settings may have mended that. */
  retry(): void {
    if (this.#latest && this.#isRefused) this.#enqueue(this.#latest);
  }

  stop(): void {
    this.#outdated.abort();
    this.#composer.stop();
  }

  #enqueue(project: Outcome<Project>): void {
    this.#latest = project;
    this.#isRefused = false;
    this.#outdated.abort();
    this.#outdated = new AbortController();
    const { signal } = this.#outdated;
    const help =
      "This is a bug in Graphweld. Run `graphweld compose` with GRAPHWELD_DEBUG=1, and report what it prints.";
    this.#queue = this.#queue
      .then(() => this.#advance(project, signal))
      .catch((error) => {
        if (!signal.aborted) this.#refuse([problem("INTERNAL_ERROR", messageOf(error), { help })]);
      });
  }

  async #advance(project: Outcome<Project>, outdated: AbortSignal): Promise<void> {
    if (outdated.aborted) return;
    if (!project.ok) return this.#refuse(project.diagnostics);
    const { serve, observer, tell } = this.#options;
    const startedAt = performance.now();
    let early: readonly Diagnostic[] = [];
    const onErrors = (errors: readonly Diagnostic[]) => {
      early = [...project.diagnostics, ...errors];
      this.#refuse(early);
    };
    const composed = after(project.diagnostics, await this.#compose(project.value, { outdated, onErrors }));
    if (outdated.aborted) return;
    if (!composed.ok) return addsNothing(composed.diagnostics, early) ? undefined : this.#refuse(composed.diagnostics);

    const { value: artifact } = composed;
    const served = after(composed.diagnostics, await serve(artifact));
    if (!served.ok) {
      this.#isRefused = true;
      return this.#refuse(served.diagnostics);
    }
    const durationMs = Math.round(performance.now() - startedAt);
    const before = this.#live;
    this.#live = { artifact, project: project.value };
    observer.graph(artifact);
    observer.conflicts([]);

    const changes =
      before && (await this.#composer.ask<JudgedChange[]>({ before, after: this.#live } satisfies Comparison));
    const diagnostics = this.#unseen(served.diagnostics);
    this.#knownHints = new Set(served.diagnostics.map(identityOf));
    const subgraphs = artifact.subgraphs.map(({ name }) => name);
    tell({ event: "serving", diagnostics, version: artifact.version, subgraphs, changes, durationMs });
  }

  /** The first project may come from the cache. It is then composed all the same, so that the next save is quick. */
  async #compose(project: Project, listeners: Listeners): Promise<Outcome<Artifact>> {
    const slot = compositionSlot(project, this.#options.cacheFolder);
    const cached = this.#isFirst ? await slot.read() : undefined;
    this.#isFirst = false;
    if (cached) {
      this.#composer.compose(project, { outdated: listeners.outdated }).catch(() => undefined);
      return cached;
    }
    const composed = await this.#composer.compose(project, listeners);
    void slot.write(composed);
    return composed;
  }

  /** A hint is printed when it first appears, and not after every save. */
  #unseen(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return diagnostics.filter((one) => one.severity === "error" || !this.#knownHints.has(identityOf(one)));
  }

  #refuse(found: readonly Diagnostic[]): void {
    const { observer, tell, signal } = this.#options;
    if (signal.aborted) return;
    observer.conflicts(found.filter(({ severity }) => severity === "error"));
    tell({ event: "refused", diagnostics: this.#unseen(found), version: this.#live?.artifact.version });
  }
}
