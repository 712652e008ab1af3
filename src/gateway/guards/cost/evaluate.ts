import {
  type CostFormula,
  calculate,
  type ListSize,
  listSize,
  type Term,
  type VariableSlice,
  weigh,
} from "../../engine/cost/formula.js";
import { exactDigitsOf } from "../../exact-json.js";
import type { JsonObject } from "../../json.js";

function sizeIn(variables: JsonObject, { variable, whenAbsent }: VariableSlice): number | undefined {
  const value = Object.hasOwn(variables, variable) ? variables[variable] : whenAbsent;
  return value === undefined || value === null ? undefined : Number(exactDigitsOf(value) ?? value);
}

/** The cost with these variables, or the list that needs exactly one slicing argument and does not have it. */
export function evaluate({ steps, total, inputs }: CostFormula, variables: JsonObject): number | ListSize {
  const results: number[] = [];
  const resultOf = (term: Term) => (typeof term === "number" ? term : (results[term.step] ?? 0));
  for (const step of steps) {
    if (step.op === "variable") {
      const isGiven = Object.hasOwn(variables, step.name);
      results.push(isGiven ? weigh(variables[step.name], step.price, inputs) : step.whenAbsent);
    } else if (step.op === "size") {
      const sizes = step.slices.flatMap((slice) =>
        typeof slice === "number" ? slice : (sizeIn(variables, slice) ?? []),
      );
      if (step.oneOf && sizes.length !== 1) return step;
      results.push(listSize(sizes, step.assumed));
    } else results.push(calculate(step.op, step.terms.map(resultOf)));
  }
  return resultOf(total);
}
