import type { Outcome } from "../diagnostics/diagnostic.js";
import { ComposerMemory } from "./composer/composer-memory.js";
import type { ComposerInput } from "./composer/run-composer.js";
import type { SubgraphInput } from "./project.js";
import { type ParsedSubgraph, parseSubgraph } from "./sdl/parse-subgraph.js";

/**
 * What one composition leaves for the next. Everything is keyed on content, so a project may be a fresh copy each time.
 * It holds the latest version of each subgraph in the latest project, and the last few supergraphs.
 */
export class ComposeMemory {
  readonly composer = new ComposerMemory();
  readonly #inputs = new WeakMap<ParsedSubgraph, { readonly shields: string; readonly input: ComposerInput }>();
  readonly #parsed = new Map<string, { readonly key: string; readonly outcome: Outcome<ParsedSubgraph> }>();

  parse(input: SubgraphInput): Outcome<ParsedSubgraph> {
    const key = JSON.stringify(input);
    const kept = this.#parsed.get(input.name);
    if (kept?.key === key) return kept.outcome;
    const outcome = parseSubgraph(input);
    this.#parsed.set(input.name, { key, outcome });
    return outcome;
  }

  /** The composer keeps what it has built for as long as it is given the same input. */
  inputFor(subgraph: ParsedSubgraph, shields: string, make: () => ComposerInput): ComposerInput {
    const kept = this.#inputs.get(subgraph);
    const input = kept?.shields === shields ? kept.input : make();
    this.#inputs.set(subgraph, { shields, input });
    return input;
  }

  keepOnly(subgraphs: readonly SubgraphInput[]): void {
    const names = new Set(subgraphs.map(({ name }) => name));
    for (const name of this.#parsed.keys()) if (!names.has(name)) this.#parsed.delete(name);
  }
}
