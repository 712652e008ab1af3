import { isJsonObject, type JsonObject } from "../../../json.js";
import type { Deferral, DeferredPlan, Shape, ShapeField } from "../plan.js";
import type { Step } from "../run/faults.js";
import { variantOf } from "../run/write.js";

/** A deferred fragment on one object of the response. */
export interface Placement {
  readonly deferral: Deferral;
  readonly object: JsonObject;
  readonly path: readonly Step[];
}

/** The deferred fragments directly within what was written. `json` leads the way, because it has the nulls that climbed. */
export function placementsIn(
  json: string,
  { fields, object, path }: { fields: readonly ShapeField[]; object: JsonObject; path: readonly Step[] },
  { deferrals }: DeferredPlan,
): Placement[] {
  const found: Placement[] = [];

  function inObject(fields: readonly ShapeField[], object: JsonObject, written: unknown, path: readonly Step[]): void {
    if (!isJsonObject(written)) return;
    for (const deferral of deferrals.get(fields) ?? []) found.push({ deferral, object, path });
    for (const { key, name, shape } of fields) inValue(shape, object[key], written[name], path, name);
  }

  function inValue(shape: Shape, value: unknown, written: unknown, above: readonly Step[], step: Step): void {
    if (typeof written !== "object" || written === null) return;
    const path = [...above, step];
    if (shape.kind === "list" && Array.isArray(value) && Array.isArray(written))
      for (const [position, item] of value.entries()) inValue(shape.item, item, written[position], path, position);
    if (!isJsonObject(value)) return;
    const fields = shape.kind === "object" ? shape.fields : shape.kind === "abstract" && variantOf(shape, value);
    if (fields) inObject(fields, value, written, path);
  }

  inObject(fields, object, JSON.parse(json), path);
  return found;
}
