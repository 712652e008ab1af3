import { distinctNames } from "../draft.js";

/** Folders that only a service's own code has. */
const INNER = "src|lib|app|main|resources|internal|modules";
/** Folders and files whose names say nothing about whose schema they hold. */
const NEUTRAL = "graph|graphql|gql|sdl|schemas?|type-?defs|types|index|subgraphs?|services?|packages|apps|federation";

const neutral = new RegExp(`^(${NEUTRAL})$`, "i");
const nameless = new RegExp(`^(${NEUTRAL}|${INNER})$`, "i");

/** Whether a folder is a place to keep subgraphs side by side, rather than the inside of one. */
export function isShelf(folder: readonly string[]): boolean {
  return folder.every((name) => neutral.test(name));
}

/** The words that could name what lies at a path, the nearest first. */
function wordsOf(place: readonly string[]): string[] {
  return place
    .map((part) => part.replace(/([._-](schema|subgraph))?(\.(graphqls?|gql))?$/i, ""))
    .map((part) => part.replace(/[^\p{L}\p{M}\p{N}_-]+/gu, "-").replace(/^-+|-+$/g, ""))
    .filter((word) => word !== "" && !nameless.test(word))
    .reverse();
}

/** A name for the subgraph at each place. Those that would share one also get the name of the folder above. */
export function namesFor(places: readonly (readonly string[])[], rootName: string): string[] {
  const words = places.map((place) => (wordsOf(place).length > 0 ? wordsOf(place) : wordsOf([rootName])));
  const distinct = distinctNames();
  return words.map(([name = "main", above]) => {
    const isShared = words.filter(([other]) => other === name).length > 1;
    return distinct(isShared && above ? `${above}-${name}` : name);
  });
}
