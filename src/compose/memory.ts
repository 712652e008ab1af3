import type { Outcome } from "../diagnostics/diagnostic.js";
import { ComposerMemory } from "./composer/composer-memory.js";
import type { ComposerInput } from "./composer/run-composer.js";
import type { SubgraphInput } from "./project.js";
import { type ParsedSubgraph, parseSubgraphLike } from "./sdl/parse-subgraph.js";

/**
 * What one composition leaves for the next. Everything is keyed on content, so a project may be a fresh copy each time,
 * or the same files at another revision. It holds the latest version of each subgraph in the latest project, and the
 * last few supergraphs.
 */
export class ComposeMemory {
  readonly composer = new ComposerMemory();
  readonly #inputs = new WeakMap<ParsedSubgraph["document"], { readonly key: string; readonly input: ComposerInput }>();
  readonly #parsed = new Map<string, { readonly files: string; readonly parsed: ParsedSubgraph }>();

  parse(input: SubgraphInput): Outcome<ParsedSubgraph> {
    // Names decide the order of files that print alike.
    const files = JSON.stringify(input.sources.map(({ file }) => file));
    const kept = this.#parsed.get(input.name);
    const outcome = parseSubgraphLike(input, kept?.files === files ? kept.parsed : undefined);
    if (outcome.ok) this.#parsed.set(input.name, { files, parsed: outcome.value });
    return outcome;
  }

  /** The composer keeps what it has built for as long as it is given the same input. */
  inputFor({ name, url, document }: ParsedSubgraph, shields: string, make: () => ComposerInput): ComposerInput {
    const key = JSON.stringify([name, url, shields]);
    const kept = this.#inputs.get(document);
    const input = kept?.key === key ? kept.input : make();
    this.#inputs.set(document, { key, input });
    return input;
  }

  keepOnly(subgraphs: readonly SubgraphInput[]): void {
    const names = new Set(subgraphs.map(({ name }) => name));
    for (const name of this.#parsed.keys()) if (!names.has(name)) this.#parsed.delete(name);
  }
}
