import {
  type FieldNode,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isAbstractType,
  isListType,
  isObjectType,
  Kind,
  type NamedTypeNode,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from "graphql";
import type { Fragments } from "../fragments.js";
import { ArgumentCosts } from "./arguments.js";
import type { CostFormula, Term } from "./formula.js";
import type { Prices } from "./prices.js";
import { Steps } from "./steps.js";

const MUTATION_COST = 10;

/** A size on its way from a field with `sizedFields` down to the lists that it is meant for. */
interface PassedSize {
  readonly size: Term;
  readonly fields: readonly string[];
}

/** A condition in a variable counts as met. */
function isLeftOut({ directives = [] }: SelectionNode): boolean {
  return directives.some(({ name, arguments: args }) => {
    const condition = args?.[0]?.value;
    return condition?.kind === Kind.BOOLEAN && name.value === (condition.value ? "skip" : "include");
  });
}

/** Prices one operation. A selection set is priced once for each type and size that it meets. */
class Estimate {
  readonly steps = new Steps();
  readonly arguments: ArgumentCosts;
  readonly #fragments: Fragments;
  readonly #api: GraphQLSchema;
  readonly #prices: Prices;
  readonly #ids = new Map<unknown, number>();
  readonly #known = new Map<string, Term>();

  constructor(operation: OperationDefinitionNode, fragments: Fragments, api: GraphQLSchema, prices: Prices) {
    this.arguments = new ArgumentCosts(operation, prices, this.steps);
    this.#fragments = fragments;
    this.#api = api;
    this.#prices = prices;
  }

  ofSelections(set: SelectionSetNode, type: GraphQLObjectType, passed?: PassedSize): Term {
    const terms = set.selections.map((node) => {
      if (isLeftOut(node)) return 0;
      if (node.kind === Kind.FIELD) return this.#ofField(node, type, passed);
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.#fragments.get(node.name.value);
      if (!fragment || !this.#applies(fragment.typeCondition, type)) return 0;
      const price = () => this.ofSelections(fragment.selectionSet, type, passed);
      return this.#once([fragment, type, passed?.size, passed?.fields], price);
    });
    return this.steps.combine("sum", terms);
  }

  #ofField(node: FieldNode, parent: GraphQLObjectType, passed: PassedSize | undefined): Term {
    const field = parent.getFields()[node.name.value];
    // The gateway answers introspection itself.
    if (!field) return 0;
    const { weights, listSizes, defaultListSize } = this.#prices;
    const coordinate = `${parent.name}.${field.name}`;
    const places = [parent, ...parent.getInterfaces()].map(({ name }) => `${name}.${field.name}`);
    const weight = places.map((place) => weights.get(place)).find((found) => found !== undefined);
    const rule = places.map((place) => listSizes.get(place)).find(Boolean);
    const size = rule ? this.arguments.sizeOf(node, coordinate, field.args, rule) : defaultListSize;

    const onward = rule?.sizedFields.length ? { size, fields: rule.sizedFields } : undefined;
    const listed = passed?.fields.includes(field.name) ? passed.size : size;
    const count = isListType(getNullableType(field.type)) ? listed : 1;
    const each = this.#ofValue(node.selectionSet, getNamedType(field.type), weight, onward);
    const values = this.steps.combine("product", [count, each]);
    return this.steps.combine("sum", [values, this.arguments.weightOf(node, coordinate, field.args)]);
  }

  /** One value of a field, whose own weight replaces its type's. An abstract type costs what its dearest member does. */
  #ofValue(set: SelectionSetNode | undefined, type: GraphQLNamedType, weight?: number, passed?: PassedSize): Term {
    const { weights } = this.#prices;
    if (!set) return weight ?? weights.get(type.name) ?? 0;
    return this.#once([set, type, weight, passed?.size, passed?.fields], () => {
      const members = isAbstractType(type) ? this.#api.getPossibleTypes(type) : [type].filter(isObjectType);
      const costs = members.map((member) =>
        this.steps.combine("sum", [weight ?? weights.get(member.name) ?? 1, this.ofSelections(set, member, passed)]),
      );
      return this.steps.combine("max", costs);
    });
  }

  #applies(condition: NamedTypeNode | undefined, type: GraphQLObjectType): boolean {
    const named = condition ? this.#api.getType(condition.name.value) : type;
    return named === type || (isAbstractType(named) && this.#api.isSubType(named, type));
  }

  #once(parts: readonly unknown[], price: () => Term): Term {
    for (const part of parts) if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
    const key = parts.map((part) => this.#ids.get(part)).join();
    const term = this.#known.get(key) ?? price();
    this.#known.set(key, term);
    return term;
  }
}

/** The cost of a valid operation, by the rules of Apollo Router's demand control. */
export function estimateCost(
  operation: OperationDefinitionNode,
  fragments: Fragments,
  api: GraphQLSchema,
  prices: Prices,
): CostFormula {
  const estimate = new Estimate(operation, fragments, api, prices);
  const root = api.getRootType(operation.operation);
  const fields = root ? estimate.ofSelections(operation.selectionSet, root) : 0;
  const total = estimate.steps.combine("sum", [operation.operation === "mutation" ? MUTATION_COST : 0, fields]);
  const steps = estimate.steps.list;
  return { steps, total, inputs: steps.some(({ op }) => op === "variable") ? estimate.arguments.inputs : new Map() };
}
