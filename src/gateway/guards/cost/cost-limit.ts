import { succeed } from "../../../diagnostics/diagnostic.js";
import type { ListSize } from "../../engine/cost/formula.js";
import type { Answer } from "../../engine/engine.js";
import { requestError } from "../../engine/request-error.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { evaluate } from "./evaluate.js";

function tooExpensive(estimated: number, max: number): Answer {
  const message = `The operation's estimated cost is ${estimated}, which is over ${max} (cost.max).`;
  return requestError("COST_ESTIMATED_TOO_EXPENSIVE", message, { cost: { estimated, max } });
}

function unsized({ coordinate, oneOf = [] }: ListSize): Answer {
  const message = `${coordinate} needs exactly one of these arguments, to estimate its cost: ${oneOf.join(", ")}.`;
  return requestError("COST_QUERY_PARSE_FAILURE", message);
}

export const openCostLimit: OpenFeature = ({ config }) => {
  const max = config.cost?.max ?? 0;
  return succeed({
    guard({ cost }, variables) {
      if (!cost) throw new Error("The engine did not estimate the operation's cost.");
      const estimated = evaluate(cost, variables);
      if (typeof estimated !== "number") return unsized(estimated);
      return estimated > max ? tooExpensive(estimated, max) : undefined;
    },
  });
};
