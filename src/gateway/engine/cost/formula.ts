import { isJsonObject } from "../../json.js";

/** A number, or the result of an earlier step. */
export type Term = number | { readonly step: number };

/** An argument or an input field. */
export interface InputPrice {
  /** From `@cost`. Without one, an input object weighs 1 and anything else 0. */
  readonly weight: number | undefined;
  /** The name of its type, when that is an input object. */
  readonly object: string | undefined;
}

/** By input object and field. Fields that cannot cost anything are left out. */
export type InputPrices = ReadonlyMap<string, ReadonlyMap<string, InputPrice>>;

/** A slicing argument whose value is in a variable. */
export interface VariableSlice {
  readonly variable: string;
  /** From the variable's default, or else the argument's. */
  readonly whenAbsent: number | undefined;
}

export interface Arithmetic {
  readonly op: "sum" | "product" | "max";
  readonly terms: readonly Term[];
}

export interface ListSize {
  readonly op: "size";
  readonly coordinate: string;
  readonly slices: readonly (number | VariableSlice)[];
  readonly assumed: number;
  /** The slicing arguments, when exactly one of them must be given. */
  readonly oneOf: readonly string[] | undefined;
}

export interface VariableWeight {
  readonly op: "variable";
  readonly name: string;
  readonly price: InputPrice;
  readonly whenAbsent: number;
}

export type Step = Arithmetic | ListSize | VariableWeight;

/** An operation's cost, for any variables. Without variables that matter, it has no steps. */
export interface CostFormula {
  readonly steps: readonly Step[];
  readonly total: Term;
  readonly inputs: InputPrices;
}

/** Every value stays between 0 and this, so none can offset another or become NaN. No limit may be as high. */
export const MAX_COST = Number.MAX_SAFE_INTEGER;

export function calculate(op: Arithmetic["op"], values: readonly number[]): number {
  let result = op === "product" ? 1 : 0;
  for (const value of values) {
    if (op === "max") result = Math.max(result, value);
    else result = Math.min(op === "sum" ? result + value : result * value, MAX_COST);
  }
  return result;
}

/** Many servers read a negative size as "no limit", so it does not make a list free. */
export function listSize(sizes: readonly number[], assumed: number): number {
  return sizes.length === 0
    ? assumed
    : Math.max(...sizes.map((size) => (size >= 0 ? Math.min(size, MAX_COST) : assumed)));
}

/** What an argument's value weighs. `claim` may take over a part of it, which then weighs nothing here. */
export function weigh(
  value: unknown,
  price: InputPrice,
  inputs: InputPrices,
  claim?: (value: unknown, price: InputPrice) => boolean,
): number {
  if (value === undefined || value === null || claim?.(value, price)) return 0;
  const fields = price.object === undefined ? undefined : inputs.get(price.object);
  let total = price.weight ?? (fields && !Array.isArray(value) ? 1 : 0);
  if (Array.isArray(value)) for (const item of value) total += weigh(item, price, inputs, claim);
  else if (fields && isJsonObject(value)) {
    for (const [name, inner] of Object.entries(value)) {
      const field = fields.get(name);
      if (field) total += weigh(inner, field, inputs, claim);
    }
  }
  return Math.min(total, MAX_COST);
}
