import {
  type FieldNode,
  type GraphQLArgument,
  type GraphQLInputType,
  getNamedType,
  isInputObjectType,
  type OperationDefinitionNode,
  valueFromASTUntyped,
} from "graphql";
import { type InputPrice, listSize, type Term, type VariableSlice, weigh } from "./formula.js";
import type { ListSizeRule, Prices } from "./prices.js";
import type { Steps } from "./steps.js";

/** Stands in a literal for a value that comes with the request. */
class Variable {
  readonly name: string;
  readonly defaultValue: unknown;

  constructor(name: string, defaultValue: unknown) {
    this.name = name;
    this.defaultValue = defaultValue;
  }
}

function sliceOf(given: unknown, { defaultValue }: GraphQLArgument): (number | VariableSlice)[] {
  const value = given instanceof Variable ? given.defaultValue : given;
  const settled = value === undefined ? defaultValue : value;
  const size = typeof settled === "number" ? settled : undefined;
  if (given instanceof Variable) return [{ variable: given.name, whenAbsent: size }];
  return size === undefined ? [] : [size];
}

/** What the arguments in one operation weigh, and the sizes that they give to lists. */
export class ArgumentCosts {
  /** The input objects that the arguments so far can hold. */
  readonly inputs = new Map<string, Map<string, InputPrice>>();
  readonly #variables: Record<string, Variable> = Object.create(null);
  readonly #prices: Prices;
  readonly #steps: Steps;

  constructor({ variableDefinitions = [] }: OperationDefinitionNode, prices: Prices, steps: Steps) {
    this.#prices = prices;
    this.#steps = steps;
    for (const { variable, defaultValue } of variableDefinitions) {
      const name = variable.name.value;
      this.#variables[name] = new Variable(name, defaultValue && valueFromASTUntyped(defaultValue));
    }
  }

  weightOf(node: FieldNode, coordinate: string, args: readonly GraphQLArgument[]): Term {
    const terms: Term[] = [];
    const claim = (value: unknown, price: InputPrice) => {
      if (!(value instanceof Variable)) return false;
      const whenAbsent = weigh(value.defaultValue, price, this.inputs);
      terms.push(this.#steps.add({ op: "variable", name: value.name, price, whenAbsent }));
      return true;
    };
    for (const { name, type } of args) {
      const price = this.#isGiven(node, name) && this.#priceOf(`${coordinate}(${name}:)`, type);
      if (price) terms.push(weigh(this.#valueOf(node, name), price, this.inputs, claim));
    }
    return this.#steps.combine("sum", terms);
  }

  sizeOf(node: FieldNode, coordinate: string, args: readonly GraphQLArgument[], rule: ListSizeRule): Term {
    const slicing = args.filter(({ name }) => rule.slicingArguments.includes(name));
    const slices = slicing.flatMap((argument) => sliceOf(this.#valueOf(node, argument.name), argument));
    const oneOf = rule.requiresOne && slicing.length > 0 ? slicing.map(({ name }) => name) : undefined;
    const isSettled = slices.every((slice) => typeof slice === "number");
    if (isSettled && (!oneOf || slices.length === 1)) return listSize(slices, rule.assumedSize);
    return this.#steps.add({ op: "size", coordinate, slices, assumed: rule.assumedSize, oneOf });
  }

  #isGiven(node: FieldNode, argument: string): boolean {
    return node.arguments?.some(({ name }) => name.value === argument) ?? false;
  }

  #valueOf(node: FieldNode, argument: string): unknown {
    const written = node.arguments?.find(({ name }) => name.value === argument);
    return written && valueFromASTUntyped(written.value, this.#variables);
  }

  /** Undefined when no value of it can cost anything. */
  #priceOf(coordinate: string, declared: GraphQLInputType): InputPrice | undefined {
    const type = getNamedType(declared);
    const weight = this.#prices.weights.get(coordinate) ?? this.#prices.weights.get(type.name);
    if (!isInputObjectType(type)) return weight ? { weight, object: undefined } : undefined;
    if (!this.inputs.has(type.name)) {
      const fields = new Map<string, InputPrice>();
      this.inputs.set(type.name, fields);
      for (const field of Object.values(type.getFields())) {
        const price = this.#priceOf(`${type.name}.${field.name}`, field.type);
        if (price) fields.set(field.name, price);
      }
    }
    return { weight, object: type.name };
  }
}
