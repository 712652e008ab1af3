import { type ASTNode, Location as NodeLocation, Source, Token, TokenKind } from "graphql";
import type { KeyPath } from "../../config/config-node.js";
import type { Code } from "../../diagnostics/codes/index.js";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import { type Adaptation, placeId } from "../config/adapt.js";

const MAX_LISTED = 8;

/** A part of an `adapt` block. */
export interface Spot {
  readonly path: KeyPath;
  readonly isKey?: boolean;
  /** The entry that it belongs to, as a sentence starts with it: `The link Book.reviews`. */
  readonly subject: string;
  readonly coordinate?: string;
}

export const wholeBlock: Spot = { path: [], isKey: true, subject: "The adapt block" };

export const valueAt = (spot: Spot, ...steps: KeyPath): Spot => ({
  ...spot,
  path: [...spot.path, ...steps],
  isKey: false,
});
export const keyAt = (spot: Spot, ...steps: KeyPath): Spot => ({ ...valueAt(spot, ...steps), isKey: true });

/** Collects what is wrong with one `adapt` block, each at its line. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];
  /** The lines of the config that nodes of the subgraph point at. */
  readonly files = new Map<Source, SourceText>();
  readonly #places: Adaptation["places"];

  constructor(
    readonly subgraph: string,
    { places }: Adaptation,
  ) {
    this.#places = places;
  }

  #locate({ path, isKey }: Pick<Spot, "path" | "isKey">): Location | undefined {
    const place = this.#places[placeId(path)];
    if (place) return { ...(isKey ? place.key : place.value), subgraph: this.subgraph };
    return path.length > 0 ? this.#locate({ path: path.slice(0, -1), isKey: true }) : undefined;
  }

  /** `predicate` follows the subject, as in `takes no key`. */
  add(code: Code, spot: Spot, predicate: string, help: string, severity: Diagnostic["severity"] = "error"): undefined {
    const { subject, coordinate } = spot;
    const locations = [this.#locate(spot) ?? []].flat();
    const message = `${subject} of ${this.subgraph} ${predicate}.`;
    this.diagnostics.push(problem(code, message, { severity, ...(coordinate && { coordinate }), locations, help }));
  }

  /** `lack` says who lacks the name, as in `which is no field of Book`. */
  unknown(spot: Spot, name: string, lack: string, candidates: Iterable<string>): undefined {
    const known = [...new Set(candidates)];
    const meant = closest(name, known);
    const few = known.length > 0 && known.length <= MAX_LISTED;
    const otherwise = few ? `Name ${listOf(known, "or")}, or remove the entry.` : "Correct or remove the entry.";
    this.add("ADAPT_UNKNOWN_NAME", spot, `names ${name}, ${lack}`, meant ? `Did you mean ${meant}?` : otherwise);
  }

  /** A position for a node that the block itself brings about, so that a conflict over it points at the config. */
  positionOf(spot: Spot): Pick<ASTNode, "loc"> {
    const place = this.#locate(spot);
    if (!place?.excerpt) return {};
    const { file, line, column, revision, excerpt } = place;
    const source = new Source(excerpt.text, file);
    const lineOrigins = [{ line, column: column - excerpt.start }];
    this.files.set(source, { file, text: excerpt.text, lineOrigins, ...(revision && { revision }) });
    const token = new Token(TokenKind.NAME, excerpt.start, excerpt.start + excerpt.length, line, column);
    return { loc: new NodeLocation(token, token, source) };
  }
}
