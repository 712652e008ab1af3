import { type Arithmetic, calculate, type Step, type Term } from "./formula.js";

/** Builds the steps of a formula. It folds constants, and keeps equal steps once. */
export class Steps {
  readonly list: Step[] = [];
  readonly #known = new Map<string, Term>();

  add(step: Step): Term {
    const key = JSON.stringify(step);
    const term = this.#known.get(key) ?? { step: this.list.push(step) - 1 };
    this.#known.set(key, term);
    return term;
  }

  combine(op: Arithmetic["op"], given: readonly Term[]): Term {
    const constants = given.filter((term) => typeof term === "number");
    const constant = calculate(op, constants);
    if (constants.length === given.length || (op === "product" && constant === 0)) return constant;
    const open = given.filter((term) => typeof term !== "number");
    const terms: Term[] = op === "max" ? [...new Set(open)] : open;
    if (constant !== calculate(op, [])) terms.push(constant);
    return (terms.length === 1 && terms[0]) || this.add({ op, terms });
  }
}
