import { isRootName } from "../sdl/roots.js";
import { applicationsOf, ownerName, parentCoordinate } from "../sdl/schema-index.js";
import type { Conflict } from "./conflict.js";
import { coordinatesAlong } from "./explainers/satisfiability.js";
import { fieldSetOf, keysOf, namedTypeOf, selectedCoordinates } from "./subgraph-facts.js";

/** Disagreements between two definitions, which no other subgraph and no directive can settle. */
const disagreement =
  /^(TYPE_KIND|FIELD_TYPE|FIELD_ARGUMENT_(TYPE|DEFAULT)|INPUT_FIELD_DEFAULT)_MISMATCH$|^REQUIRED_\w+_MISSING_IN_SOME_SUBGRAPH$/;

/** Faults that stand whatever a subgraph that was left out says, unless it overrides the field. */
const pairwise = /^(INVALID_FIELD_SHARING|EXTERNAL_(ARGUMENT_\w+|TYPE_MISMATCH)|OVERRIDE_\w+)$/;

/** The coordinates that a conflict's verdict rests on. */
function groundsOf({ index, coordinate, unsatisfiable }: Conflict): string[] {
  const named = index.all(coordinate).flatMap(({ node }) => ("type" in node ? [namedTypeOf(node.type)] : []));
  if (!unsatisfiable) return [coordinate, ...named];
  const type = ownerName(coordinate);
  const fieldSets = [
    ...keysOf(index, type).map(({ fields }) => fields),
    ...index.all(coordinate).flatMap((element) => applicationsOf(element, "requires").map(fieldSetOf)),
  ];
  const path = coordinatesAlong(unsatisfiable.supergraphUnsatisfiablePath);
  return [...path, ...fieldSets.flatMap((fields) => selectedCoordinates(index, type, fields))];
}

/** What the search for further conflicts has changed or left out, and so which of its findings may be its own doing. */
export class Doubts {
  readonly #altered = new Set<string>();
  /** Every word of the subgraphs that were left out. One that does not parse still shows what it may be about. */
  readonly #absentWords = new Set<string>();

  alter(coordinates: readonly string[]): void {
    for (const coordinate of coordinates) this.#altered.add(coordinate);
  }

  leaveOut(sdl: string): void {
    this.#absentWords.add("");
    for (const word of sdl.match(/\w+/g) ?? []) this.#absentWords.add(word);
  }

  #isAltered(coordinate: string | undefined): boolean {
    return coordinate !== undefined && (this.#altered.has(coordinate) || this.#isAltered(parentCoordinate(coordinate)));
  }

  #isMentioned(coordinate: string): boolean {
    const [type = "", field = type] = coordinate.split(/\W/);
    return this.#absentWords.has(isRootName(type) ? field : type);
  }

  /** Whether the conflict is sure to be in the user's own subgraphs. */
  spare(conflict: Conflict): boolean {
    if (this.#altered.size === 0 && this.#absentWords.size === 0) return true;
    const { code, coordinate } = conflict;
    const grounds = groundsOf(conflict);
    if (disagreement.test(code)) {
      const isTouched = (ground: string) =>
        this.#altered.has(ground) || this.#isAltered(ground === coordinate ? undefined : ground);
      const mayBeSubtype =
        code === "FIELD_TYPE_MISMATCH" && grounds.slice(1).some((type) => this.#mayGainSubtype(conflict, type));
      return !grounds.some(isTouched) && !mayBeSubtype;
    }
    if (coordinate === "" || code === "COMPOSER_FAILED" || grounds.some((ground) => this.#isAltered(ground)))
      return false;
    if (conflict.subgraph !== undefined && code !== "EXTENSION_WITH_NO_BASE" && conflict.merged.length === 0)
      return true;
    if (pairwise.test(code) && !this.#absentWords.has("override")) return true;
    return !grounds.some((ground) => this.#isMentioned(ground)) && !this.#absentWords.has("interfaceObject");
  }

  /** A missing subgraph may be the one that makes one side's type a member of the other's. */
  #mayGainSubtype({ index }: Conflict, type: string): boolean {
    return this.#absentWords.has(type) && index.all(type).some(({ node }) => /^(Interface|Union)/.test(node.kind));
  }
}
