import type { Change } from "../change.js";

/** A change to the API, before it is traced to the subgraphs. */
export interface ApiChange extends Omit<Change, "locations"> {
  /** What changed about the element, and so what to look at in each subgraph. */
  readonly aspect: Aspect;
}

export type Aspect =
  "added" | "removed" | "kind" | "type" | "default" | "description" | "deprecation" | "membership" | "definition";

interface Named {
  readonly name: string;
}

export interface Comparison<Item> {
  removed(item: Item): ApiChange;
  added(item: Item): ApiChange;
  kept?(before: Item, after: Item): Iterable<ApiChange>;
}

/** Pairs the items of two lists by name. */
export function* compareByName<Item extends Named>(
  before: readonly Item[],
  after: readonly Item[],
  { removed, added, kept }: Comparison<Item>,
): Iterable<ApiChange> {
  const unmatched = new Map(after.map((item) => [item.name, item]));
  for (const item of before) {
    const counterpart = unmatched.get(item.name);
    unmatched.delete(item.name);
    if (!counterpart) yield removed(item);
    else if (kept) yield* kept(item, counterpart);
  }
  for (const item of unmatched.values()) yield added(item);
}

type Maker = (
  code: Change["code"],
  aspect: Aspect,
  predicate: string,
  values?: Pick<Change, "from" | "to">,
) => ApiChange;

/** Makers of changes to one coordinate, by criticality. The message is the coordinate followed by the predicate. */
export function changesTo(coordinate: string): Record<Change["criticality"], Maker> {
  const maker =
    (criticality: Change["criticality"]): Maker =>
    (code, aspect, predicate, values) => ({
      code,
      criticality,
      coordinate,
      message: `${coordinate} ${predicate}.`,
      aspect,
      ...values,
    });
  return { breaking: maker("breaking"), dangerous: maker("dangerous"), safe: maker("safe") };
}
