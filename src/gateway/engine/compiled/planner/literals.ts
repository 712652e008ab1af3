import { randomBytes } from "node:crypto";
import {
  type ArgumentNode,
  type ConstValueNode,
  type GraphQLInputType,
  getNamedType,
  isInputObjectType,
  isScalarType,
  isSpecifiedScalarType,
  Kind,
  type StringValueNode,
  type ValueNode,
} from "graphql";
import { variableKeyOf } from "./keys.js";

const MARK = randomBytes(9).toString("hex");

/** graphql 16's `isConstValueNode` says yes when any one part is constant, and so no to `[]` and `{}`. */
export function isConstant(value: ValueNode): value is ConstValueNode {
  if (value.kind === Kind.LIST) return value.values.every(isConstant);
  if (value.kind === Kind.OBJECT) return value.fields.every((field) => isConstant(field.value));
  return value.kind !== Kind.VARIABLE;
}

/**
 * The planner reads literals into JavaScript values and prints those. That rounds large numbers, and turns `1.0` into
 * `1` and `RED` into `"RED"` inside a custom scalar. So it is given strings in their place.
 */
export class Literals {
  readonly #originals: ValueNode[] = [];
  readonly #standIns = new Map<string, StringValueNode>();

  /** Also gives variables their keys. */
  shield(value: ValueNode, declared: GraphQLInputType | undefined): ValueNode {
    if (value.kind === Kind.VARIABLE)
      return { ...value, name: { ...value.name, value: variableKeyOf(value.name.value) } };
    if (value.kind === Kind.LIST) return { ...value, values: value.values.map((item) => this.shield(item, declared)) };
    const type = getNamedType(declared);
    const isCustom = !type || (isScalarType(type) && !isSpecifiedScalarType(type));
    if (value.kind === Kind.OBJECT && !(isCustom && isConstant(value))) {
      const fields = isInputObjectType(type) ? type.getFields() : undefined;
      return {
        ...value,
        fields: value.fields.map((field) => ({
          ...field,
          value: this.shield(field.value, fields?.[field.name.value]?.type),
        })),
      };
    }
    const isAtRisk = isCustom
      ? !/^(String|Boolean|Null)Value$/.test(value.kind)
      : type.name === "ID" && value.kind !== Kind.NULL;
    return isAtRisk ? this.#standIn(value) : value;
  }

  shieldArguments(
    given: readonly ArgumentNode[] = [],
    declared: readonly { name: string; type: GraphQLInputType }[] = [],
  ): ArgumentNode[] {
    return given.map((argument) => {
      const type = declared.find(({ name }) => name === argument.name.value)?.type;
      return { ...argument, value: this.shield(argument.value, type) };
    });
  }

  /** Undefined for a string that is no stand-in. */
  restore({ value }: StringValueNode): ValueNode | undefined {
    return value.startsWith(MARK) ? this.#originals[Number(value.slice(MARK.length, -1))] : undefined;
  }

  #standIn(value: ValueNode): StringValueNode {
    const text = JSON.stringify(value, (key, part) => (key === "loc" ? undefined : part));
    const standIn = this.#standIns.get(text) ?? {
      kind: Kind.STRING,
      value: `${MARK}${this.#originals.push(value) - 1}x`,
    };
    this.#standIns.set(text, standIn);
    return standIn;
  }
}
