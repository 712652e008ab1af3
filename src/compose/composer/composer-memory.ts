import type { Subgraph } from "@apollo/federation-internals";
import { LRUCache } from "lru-cache";
import type { Composition } from "./splice.js";

export type Shortcut = "upgrade kept" | "pruned" | "verdict kept" | "spliced";

/** The user's last good graph, and those that the search for further errors makes while the user mends a fault. */
const KEPT_GRAPHS = 3;

/** What the composer's shortcuts keep between runs. */
export class ComposerMemory {
  /** By built subgraph, with all that the upgrade saw of the others. */
  readonly upgrades = new WeakMap<Subgraph, { readonly surroundings: string; readonly upgraded: Subgraph }>();
  /** Whether a pruned supergraph is satisfiable without a hint. */
  readonly verdicts = new LRUCache<string, boolean>({ max: KEPT_GRAPHS });
  /** How often each shortcut was taken. */
  readonly taken = new Map<Shortcut, number>();
  #compositions: readonly Composition[] = [];

  /** The latest first. */
  get compositions(): readonly Composition[] {
    return this.#compositions;
  }

  keep(composition: Composition, replaced?: Composition): void {
    this.#compositions = [composition, ...this.#compositions.filter((kept) => kept !== replaced)].slice(0, KEPT_GRAPHS);
  }

  count(shortcut: Shortcut): void {
    this.taken.set(shortcut, (this.taken.get(shortcut) ?? 0) + 1);
  }
}
