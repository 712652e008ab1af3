import {
  type DirectiveNode,
  type FieldNode,
  getOperationAST,
  Kind,
  type OperationDefinitionNode,
  parse,
  type SelectionNode,
  type VariableDefinitionNode,
} from "graphql";
import { type Fragments, fragmentsOf, responseNameOf } from "../../engine/fragments.js";
import type { JsonObject } from "../../json.js";
import type { Dictionary } from "./dictionary.js";

/** A GraphQL request, to a subgraph or to a service. */
export interface GraphqlRequest {
  readonly query: string;
  readonly operationName?: string | undefined;
  readonly variables?: JsonObject | undefined;
}

/** The fields that share a response key. */
export type FieldGroup = [FieldNode, ...FieldNode[]];

export const selectionsOf = (fields: readonly FieldNode[]): SelectionNode[] =>
  fields.flatMap(({ selectionSet }) => selectionSet?.selections ?? []);

/** The variables that `@skip` and `@include` may read. With the text, they decide what an operation selects. */
export function conditionsOf({ variables = {} }: GraphqlRequest): [string, unknown][] {
  return Object.entries(variables).filter(([, value]) => typeof value === "boolean");
}

/** A federation request, parsed, with its conditions settled. */
export class Operation {
  readonly dictionary: Dictionary;
  readonly definition: OperationDefinitionNode;
  readonly fragments: Fragments;
  readonly variables = new Map<string, VariableDefinitionNode>();
  /** Begins every name that translation adds. The request's own text has it nowhere. */
  readonly prefix: string;
  /** An estimate of the memory that it and all that is made from it hold. It grows as answers bring new types. */
  bytes: number;
  readonly #conditions: ReadonlyMap<string, unknown>;
  readonly #aliases = new Map<string, string>();
  readonly #steps = new Map<string | number, readonly string[] | undefined>();

  constructor(dictionary: Dictionary, request: GraphqlRequest) {
    const document = parse(request.query, { noLocation: true });
    const definition = getOperationAST(document, request.operationName);
    if (!definition) throw new Error("A subgraph request has no operation to translate.");
    this.dictionary = dictionary;
    this.definition = definition;
    this.bytes = 2000 + 80 * request.query.length;
    this.#conditions = new Map(conditionsOf(request));
    this.fragments = fragmentsOf(document);
    for (const each of definition.variableDefinitions ?? []) this.variables.set(each.variable.name.value, each);
    const taken = new Set(request.query.match(/gw\d*_/g));
    let count = 0;
    while (taken.has(`gw${count || ""}_`)) count += 1;
    this.prefix = `gw${count || ""}_`;
  }

  /** Under which the service says an object's type. */
  get typeAlias(): string {
    return `${this.prefix}type`;
  }

  /** A name of translation's own, the same each time for one purpose. `steps` stand for it in an error's path. */
  alias(purpose: string, steps?: readonly string[]): string {
    const alias = this.#aliases.get(purpose) ?? `${this.prefix}a${this.#aliases.size}`;
    this.#aliases.set(purpose, alias);
    this.#steps.set(alias, steps);
    return alias;
  }

  /** For a field of a namespace, which the service has one level up. */
  hoisted(namespace: readonly string[], key: string): string {
    const steps = [...namespace, key];
    return namespace.length > 0 ? this.alias(steps.join(" "), steps) : key;
  }

  /** An error's path as the subgraph would give it. It ends before a field that nobody asked for. */
  graphPath(path: readonly (string | number)[]): (string | number)[] {
    const end = path.findIndex((step) => this.#steps.has(step) && !this.#steps.get(step));
    return path.slice(0, end < 0 ? undefined : end).flatMap<string | number>((step) => this.#steps.get(step) ?? step);
  }

  isIncluded({ directives = [] }: SelectionNode): boolean {
    return directives.every((directive) => {
      const name = directive.name.value;
      return (name !== "skip" && name !== "include") || this.#holds(directive) === (name === "include");
    });
  }

  /** The fields that apply to an object of one type, by response key and in order. */
  collect(type: string, selections: readonly SelectionNode[]): Map<string, FieldGroup> {
    const groups = new Map<string, FieldGroup>();
    const seen = new Set<unknown>();
    const visit = (selection: SelectionNode) => {
      if (!this.isIncluded(selection)) return;
      if (selection.kind === Kind.FIELD) {
        this.bytes += 200;
        if (!groups.get(responseNameOf(selection))?.push(selection)) groups.set(responseNameOf(selection), [selection]);
        return;
      }
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : this.fragments.get(selection.name.value);
      if (!fragment || seen.has(fragment)) return;
      seen.add(fragment);
      if (this.dictionary.schema.covers(fragment.typeCondition?.name.value ?? type, type))
        fragment.selectionSet.selections.forEach(visit);
    };
    selections.forEach(visit);
    return groups;
  }

  #holds(directive: DirectiveNode): boolean {
    let value = directive.arguments?.[0]?.value;
    if (value?.kind === Kind.VARIABLE) {
      const given = this.#conditions.get(value.name.value);
      if (given !== undefined) return given === true;
      value = this.variables.get(value.name.value)?.defaultValue;
    }
    return value?.kind === Kind.BOOLEAN && value.value;
  }
}
