import { problem } from "../../diagnostics/problem.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import type { Tell } from "../events.js";
import type { DevObserver, SubgraphStatus } from "../observer.js";
import type { MockChoice } from "./stand-ins.js";

/** Subgraphs that start together make one line. */
const GATHER_MS = 150;
/** A subgraph that restarts after a save is back within this time, and is not worth two lines. */
const RESTART_MS = 2000;

/** Tells the page of every change in the subgraphs' states, and the terminal of those that last. */
export class StatusReports {
  readonly #statuses: () => Promise<readonly SubgraphStatus[]>;
  readonly #observer: DevObserver;
  readonly #tell: Tell;
  #unchecked: readonly string[];
  #told = new Map<string, SubgraphStatus>();
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(statuses: () => Promise<readonly SubgraphStatus[]>, mock: MockChoice, observer: DevObserver, tell: Tell) {
    this.#statuses = statuses;
    this.#unchecked = typeof mock === "string" ? [] : mock;
    this.#observer = observer;
    this.#tell = tell;
  }

  async update(): Promise<void> {
    const statuses = await this.#statuses();
    if (this.#isStopped) return;
    this.#observer.subgraphs(statuses);
    const changed = statuses.filter(({ name, state }) => this.#told.get(name)?.state !== state);
    const onlyLeft = changed.every(({ name }) => this.#told.get(name)?.state === "live");
    clearTimeout(this.#timer);
    if (changed.length > 0)
      this.#timer = setTimeout(() => this.#print(statuses, changed), onlyLeft ? RESTART_MS : GATHER_MS);
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  #print(subgraphs: readonly SubgraphStatus[], changed: readonly SubgraphStatus[]): void {
    this.#told = new Map(subgraphs.map((status) => [status.name, status]));
    const names = [...this.#told.keys()];
    const diagnostics = this.#unchecked
      .filter((name) => !this.#told.has(name))
      .map((name) => {
        const meant = closest(name, names);
        return problem("USAGE", `--mock names subgraph ${name}, which the graph lacks.`, {
          severity: "warning",
          help: meant ? `Did you mean ${meant}?` : `The graph has ${listOf(names)}.`,
        });
      });
    this.#unchecked = [];
    this.#tell({ event: "subgraphs", diagnostics, subgraphs, changed });
  }
}
