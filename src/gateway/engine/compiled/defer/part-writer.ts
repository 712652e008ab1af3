import { stringifyExact } from "../../../exact-json.js";
import type { JsonObject } from "../../../json.js";
import type { DeferredPlan, ShapeField } from "../plan.js";
import type { Step } from "../run/faults.js";
import type { Results } from "../run/results.js";
import { ResponseWriter } from "../run/write.js";
import { type Placement, placementsIn } from "./placements.js";

export interface WrittenPart {
  /** The part's JSON without its braces and `hasNext`. */
  readonly members: string;
  /** The fragments that may follow it. */
  readonly placements: readonly Placement[];
}

const errorsMember = (errors: readonly unknown[]) => (errors.length > 0 ? `,"errors":${stringifyExact(errors)}` : "");

/** Writes the parts of one response, in the format of `deferSpec=20220824`. */
export class PartWriter {
  readonly #results: Results;
  readonly #plan: DeferredPlan;
  /** A field may stand in several parts, and its error is told once. */
  readonly #told = new Set<string>();

  constructor(results: Results, plan: DeferredPlan) {
    this.#results = results;
    this.#plan = plan;
  }

  first(fields: readonly ShapeField[]): WrittenPart {
    return this.#write(fields, this.#results.data, [], true);
  }

  /** The placements are those of one fragment. */
  later(part: number, placements: readonly Placement[]): WrittenPart {
    const hasInner = this.#plan.parts.some(({ parent }) => parent === part);
    const items = placements.map(({ deferral: { fields, label }, object, path }) => {
      const written = this.#write(fields, object, path, hasInner);
      const named = label === undefined ? "" : `,"label":${JSON.stringify(label)}`;
      return { ...written, json: `{${written.members},"path":${JSON.stringify(path)}${named}}` };
    });
    return {
      members: `"incremental":[${items.map(({ json }) => json).join()}]`,
      placements: items.flatMap(({ placements }) => placements),
    };
  }

  #write(fields: readonly ShapeField[], object: JsonObject, path: readonly Step[], hasInner: boolean): WrittenPart {
    const { faults, shared } = this.#results;
    const { json, errors } = new ResponseWriter(faults, shared, this.#plan.deferrals).fragment(fields, object, path);
    const untold = errors.filter((error) => {
      const isNew = this.#told.size < this.#told.add(JSON.stringify([error.path, error.message])).size;
      // A fragment that is null always says why.
      return isNew || json === "null";
    });
    const all = [...faults.unplaced, ...untold];
    faults.unplaced.clear();
    return {
      members: `"data":${json}${errorsMember(all)}`,
      placements: hasInner ? placementsIn(json, { fields, object, path }, this.#plan) : [],
    };
  }
}
