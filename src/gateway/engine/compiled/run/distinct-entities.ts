import type { JsonObject } from "../../../json.js";
import type { Representation } from "../plan.js";

const isScalar = (value: unknown) => typeof value === "string" || typeof value === "number";

/** Numbers the distinct representations of one batch. Most repeats are told by their values, without writing any JSON. */
export class DistinctEntities {
  /** As JSON. */
  readonly representations: string[] = [];
  readonly #firstOfEach: JsonObject[] = [];
  /** The first entity with each value of the first input, which is usually its key. */
  readonly #byLeadingValue = new Map<unknown, number>();
  #byJson: Map<string, number> | undefined;

  /** The position of an earlier entity that is sure to have the same representation. */
  repeatOf(entity: JsonObject, { inputs }: Representation): number | undefined {
    const position = this.#byLeadingValue.get(entity[inputs[0]?.key ?? ""]);
    const earlier = position === undefined ? undefined : this.#firstOfEach[position];
    if (!earlier || earlier.__typename !== entity.__typename) return undefined;
    // A null may stand for an error, which belongs to one object and not to its like.
    for (const { key } of inputs) if (entity[key] !== earlier[key] || entity[key] === null) return undefined;
    return position;
  }

  positionOf(entity: JsonObject, { inputs }: Representation, json: string): number {
    const leading = entity[inputs[0]?.key ?? ""];
    const next = this.representations.length;
    const rival = this.#byLeadingValue.get(leading);
    if (rival === undefined && isScalar(leading)) {
      this.#byLeadingValue.set(leading, next);
    } else {
      this.#byJson ??= new Map();
      const known = rival !== undefined && this.representations[rival] === json ? rival : this.#byJson.get(json);
      if (known !== undefined) return known;
      this.#byJson.set(json, next);
    }
    this.#firstOfEach.push(entity);
    return this.representations.push(json) - 1;
  }
}
