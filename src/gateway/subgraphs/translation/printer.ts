import {
  type ArgumentNode,
  type DirectiveNode,
  type FieldNode,
  Kind,
  print,
  type SelectionNode,
  type ValueNode,
} from "graphql";
import { responseNameOf } from "../../engine/fragments.js";
import type { JsonObject } from "../../json.js";
import type { Dictionary } from "./dictionary.js";
import { keyFieldsOf, keySelection } from "./keys.js";
import { type FieldGroup, type Operation, selectionsOf } from "./operation.js";
import { namedType } from "./schema-index.js";

/** The gateway has settled these, whether or not the service defines them. */
const settledDirectives = new Set(["skip", "include", "defer", "stream"]);

/** Writes parts of an operation in the service's names, and notes the variables and fragments that they need. */
export class Printer {
  /** Each variable's definition, by name. */
  readonly variables = new Map<string, string>();
  /** Each fragment's definition, by name. */
  readonly fragments = new Map<string, string>();
  readonly #operation: Operation;
  readonly #dictionary: Dictionary;

  constructor(operation: Operation) {
    this.#operation = operation;
    this.#dictionary = operation.dictionary;
  }

  /** The values of the variables that were used. */
  values(given: JsonObject): [string, unknown][] {
    return [...this.#operation.variables]
      .filter(([name]) => this.variables.has(name) && Object.hasOwn(given, name))
      .map(([name, { type }]) => [name, this.#dictionary.input(given[name], namedType(type))]);
  }

  /** Fields that were collected for one object type, in their order. */
  groups(type: string, groups: Iterable<FieldGroup>, namespace: readonly string[] = []): string {
    return [...groups].map((group) => this.#field(type, group, namespace)).join(" ");
  }

  /** What goes between a selection set's braces. It is never empty. */
  selections(type: string, selections: readonly SelectionNode[], needsType = true): string {
    const parts = selections.filter((each) => this.#operation.isIncluded(each)).map((each) => this.#one(type, each));
    const text = parts.join(" ").trim();
    const isAbstract = needsType && this.#dictionary.schema.possibleTypes.has(type);
    return isAbstract || text === "" ? `${this.#operation.typeAlias}:__typename ${text}` : text;
  }

  /** Without the parentheses. `owner` is the coordinate of a field or a directive. */
  arguments(owner: string, given: readonly ArgumentNode[] = [], types?: ReadonlyMap<string, string>): string {
    const one = ({ name, value }: ArgumentNode) =>
      `${this.#dictionary.argument(owner, name.value)}:${this.#value(value, types?.get(name.value) ?? "")}`;
    return given.map(one).join(",");
  }

  directives(given: readonly DirectiveNode[] = []): string {
    const own = this.#dictionary.schema.directives;
    return given
      .filter(({ name }) => own.has(name.value) && !settledDirectives.has(name.value))
      .map(({ name: { value: name }, arguments: values }) => {
        const list = this.arguments(`@${name}`, values, own.get(name));
        return ` @${name}${list && `(${list})`}`;
      })
      .join("");
  }

  #one(type: string, selection: SelectionNode): string {
    if (selection.kind === Kind.FIELD) return this.#field(type, [selection], []);
    const directives = this.directives(selection.directives);
    if (selection.kind === Kind.FRAGMENT_SPREAD) return `...${this.#fragment(selection.name.value)}${directives}`;
    const condition = selection.typeCondition?.name.value;
    const inner = this.selections(condition ?? type, selection.selectionSet.selections, false);
    return `...${condition ? ` on ${this.#dictionary.type(condition)}` : ""}${directives}{${inner}}`;
  }

  #fragment(name: string): string {
    const fragment = this.#operation.fragments.get(name);
    if (!fragment || this.fragments.has(name)) return name;
    const type = fragment.typeCondition.name.value;
    const inner = this.selections(type, fragment.selectionSet.selections, false);
    const head = `fragment ${name} on ${this.#dictionary.type(type)}${this.directives(fragment.directives)}`;
    this.fragments.set(name, `${head}{${inner}}`);
    return name;
  }

  /** A renamed field keeps its response key, so that answers and error paths need no renaming. */
  #field(type: string, group: readonly [FieldNode, ...FieldNode[]], namespace: readonly string[]): string {
    const [node] = group;
    const name = node.name.value;
    const coordinate = `${type}.${name}`;
    const link = this.#dictionary.links.get(coordinate);
    if (link) return keySelection(this.#operation, type, keyFieldsOf(link));

    const field = this.#dictionary.schema.field(type, name);
    const inner = field?.type ?? "";
    if (this.#dictionary.namespaces.has(coordinate)) {
      const groups = this.#operation.collect(inner, selectionsOf(group));
      return this.groups(inner, groups.values(), [...namespace, responseNameOf(node)]);
    }
    const own = this.#dictionary.member(type, name);
    const key = this.#operation.hoisted(namespace, responseNameOf(node));
    const list = this.arguments(coordinate, node.arguments, field?.arguments);
    const selection = node.selectionSet ? `{${this.selections(inner, selectionsOf(group))}}` : "";
    return `${key === own ? "" : `${key}:`}${own}${list && `(${list})`}${this.directives(node.directives)}${selection}`;
  }

  #value(value: ValueNode, type: string): string {
    const { schema } = this.#dictionary;
    switch (value.kind) {
      case Kind.VARIABLE:
        return this.#variable(value.name.value);
      case Kind.ENUM:
        return this.#dictionary.member(type, value.value);
      case Kind.LIST:
        return `[${value.values.map((item) => this.#value(item, type)).join(",")}]`;
      case Kind.OBJECT: {
        const fields = value.fields.map(({ name: { value: name }, value: inner }) => {
          const text = this.#value(inner, schema.inputs.get(type)?.get(name) ?? "");
          return `${this.#dictionary.member(type, name)}:${text}`;
        });
        return `{${fields.join(",")}}`;
      }
      case Kind.STRING:
        return print({ ...value, block: false });
      default:
        return print(value);
    }
  }

  #variable(name: string): string {
    const definition = this.#operation.variables.get(name);
    if (definition && !this.variables.has(name)) {
      const { type, defaultValue, directives } = definition;
      const fallback = defaultValue ? `=${this.#value(defaultValue, namedType(type))}` : "";
      this.variables.set(name, `$${name}:${this.#dictionary.typeText(type)}${fallback}${this.directives(directives)}`);
    }
    return `$${name}`;
  }
}
