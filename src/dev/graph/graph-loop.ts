import type { Artifact } from "../../artifact/artifact.js";
import type { Project } from "../../compose/project.js";
import { after, type Diagnostic, type Outcome } from "../../diagnostics/diagnostic.js";
import { messageOf, problem } from "../../diagnostics/problem.js";
import type { Tell } from "../events.js";
import type { DevObserver } from "../observer.js";
import type { Composed } from "./compose-thread.js";
import { Composer } from "./composer.js";

export interface GraphLoopOptions {
  /** Makes an artifact the live one, or says why the gateway refuses it. */
  serve(artifact: Artifact): Promise<Outcome<unknown>>;
  readonly observer: DevObserver;
  readonly tell: Tell;
  readonly signal: AbortSignal;
}

const identityOf = ({ code, message }: Diagnostic) => code + message;

/** Takes each saved project to the gateway, and says how that went. Of several that wait, only the newest counts. */
export class GraphLoop {
  readonly #options: GraphLoopOptions;
  readonly #composer = new Composer();
  #queue: Promise<void> = Promise.resolve();
  #outdated = new AbortController();
  #latest: Outcome<Project> | undefined;
  #live: Composed | undefined;
  #isRefused = false;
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
    const { serve, observer, tell, signal } = this.#options;
    const startedAt = performance.now();
    const composed = after(project.diagnostics, await this.#composer.compose(project.value, outdated));
    if (outdated.aborted) return;
    if (!composed.ok) return this.#refuse(composed.diagnostics);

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

    const changes = before && (await this.#composer.compare(before, this.#live, signal));
    const diagnostics = this.#unseen(served.diagnostics);
    this.#knownHints = new Set(served.diagnostics.map(identityOf));
    const subgraphs = artifact.subgraphs.map(({ name }) => name);
    tell({ event: "serving", diagnostics, version: artifact.version, subgraphs, changes, durationMs });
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
