import type { Element } from "../../compose/sdl/schema-index.js";
import { atElement, definitionsOf } from "./context.js";
import type { LintRule } from "./rule.js";

interface NameStyle {
  readonly name: string;
  readonly pattern: RegExp;
  join(words: readonly string[]): string;
}

const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

export const camelCase: NameStyle = {
  name: "camelCase",
  pattern: /^[a-z][a-zA-Z0-9]*$/,
  join: (words) => words.map((word, at) => (at === 0 ? word : capitalized(word))).join(""),
};

export const pascalCase: NameStyle = {
  name: "PascalCase",
  pattern: /^[A-Z][a-zA-Z0-9]*$/,
  join: (words) => words.map(capitalized).join(""),
};

export const screamingSnakeCase: NameStyle = {
  name: "SCREAMING_SNAKE_CASE",
  pattern: /^[A-Z0-9][A-Z0-9_]*$/,
  join: (words) => words.join("_").toUpperCase(),
};

function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z0-9])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])/g, "$1$2_");
  return spaced.toLowerCase().split("_").filter(Boolean);
}

/** A rule that holds the elements which `covers` picks to one style. Leading underscores are the author's business. */
export function namingRule(code: LintRule["code"], style: NameStyle, covers: (element: Element) => boolean): LintRule {
  return {
    code,
    isLocal: true,
    *check({ elements, index }) {
      const definitions = new Map<string, Element[]>();
      for (const element of elements) {
        if (!covers(element)) continue;
        const { coordinate, node, parent } = element;
        // Clients know a root type by its standard name, which is its coordinate.
        const name = parent ? node.name.value : coordinate.replace("@", "");
        const bare = name.replace(/^_+/, "");
        if (bare === "" || style.pattern.test(bare)) continue;
        const defining = definitions.get(coordinate) ?? definitionsOf(index, coordinate);
        definitions.set(coordinate, defining);
        if (!defining.includes(element)) continue;

        const better = style.join(wordsOf(bare));
        const rename = style.pattern.test(better) && !/^\d/.test(better) ? `Rename it to ${better}` : "Rename it";
        const everywhere = index.all(coordinate).some(({ subgraph }) => subgraph !== element.subgraph)
          ? ", in every subgraph that has it"
          : "";
        yield {
          ...atElement(index, element),
          message: `${coordinate} is not in ${style.name}.`,
          help: `${rename}${everywhere}.${parent ? " If clients use it, add the new name and deprecate this one." : ""}`,
        };
      }
    },
  };
}
