import { Kind, type SelectionNode } from "graphql";
import type { Call, Lookup } from "../../../artifact/translation.js";
import { type KeyField, type KeyValues, keyFieldsOf, keyReader, keySelection } from "./keys.js";
import { type FieldGroup, type Operation, selectionsOf } from "./operation.js";
import { Printer } from "./printer.js";

/** A place in an operation at which one of the service's queries is called for entities. */
export interface CallSite {
  readonly call: Call;
  readonly takesList: boolean;
  readonly keyFields: readonly KeyField[];
  /** The link's own arguments, as text. */
  readonly arguments: string;
  /** Its directives and selection, as text. */
  readonly tail: string;
  readonly printer: Printer;
  readonly shape: Shape;
  /** Reads the key fields of an entity that the service gave. */
  readKeys(object: unknown): KeyValues;
}

/** One response key of an object, and where its value comes from. */
export type Slot = { readonly key: string; readonly group: FieldGroup } & (
  | { readonly kind: "typename"; readonly from: string }
  | { readonly kind: "field"; readonly from: string; readonly shape: Shape }
  | { readonly kind: "namespace"; readonly shape: Shape }
  | { readonly kind: "link"; readonly site: CallSite }
);

/** What was selected of a value. Its slots are worked out for each object type when one first turns up. */
export class Shape {
  readonly type: string;
  readonly isLeaf: boolean;
  readonly #operation: Operation;
  readonly #selections: readonly SelectionNode[];
  readonly #namespace: readonly string[];
  readonly #slots = new Map<string, readonly Slot[]>();

  constructor(operation: Operation, type: string, selections: readonly SelectionNode[], namespace: string[] = []) {
    this.type = type;
    this.isLeaf = selections.length === 0 || type === "";
    this.#operation = operation;
    this.#selections = selections;
    this.#namespace = namespace;
    operation.bytes += 400;
  }

  slotsOf(type: string): readonly Slot[] {
    let slots = this.#slots.get(type);
    if (!slots) {
      slots = [...this.#operation.collect(type, this.#selections)].map(([key, group]) => this.#slot(type, key, group));
      this.#slots.set(type, slots);
    }
    return slots;
  }

  /** Without the fragments that cannot apply to any object of an abstract type. */
  selectionsFor(type: string): SelectionNode[] {
    const { dictionary, fragments } = this.#operation;
    return this.#selections.filter((selection) => {
      if (selection.kind === Kind.FIELD) return true;
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
      return dictionary.schema.covers(type, fragment?.typeCondition?.name.value ?? type);
    });
  }

  #slot(type: string, key: string, group: FieldGroup): Slot {
    const operation = this.#operation;
    const { links, namespaces, schema } = operation.dictionary;
    const name = group[0].name.value;
    const link = links.get(`${type}.${name}`);
    if (link) return { kind: "link", key, group, site: linkSite(operation, type, group, link) };
    const inner = schema.field(type, name)?.type ?? "";
    if (namespaces.has(`${type}.${name}`)) {
      const shape = new Shape(operation, inner, selectionsOf(group), [...this.#namespace, key]);
      return { kind: "namespace", key, group, shape };
    }
    const from = operation.hoisted(this.#namespace, key);
    if (name === "__typename") return { kind: "typename", key, group, from };
    return { kind: "field", key, group, from, shape: new Shape(operation, inner, selectionsOf(group)) };
  }
}

/** A request may make one call a hundred times, so the selection is written once, as a fragment. */
function spread(operation: Operation, printer: Printer, type: string, selection: string): string {
  const name = operation.alias(`${type}{${selection}`);
  printer.fragments.set(name, `fragment ${name} on ${operation.dictionary.type(type)}{${selection}}`);
  operation.bytes += 1000 + 2 * [...printer.fragments.values()].join("").length + 2 * selection.length;
  return `...${name}`;
}

function linkSite(operation: Operation, type: string, group: FieldGroup, call: Call): CallSite {
  const [node] = group;
  const field = operation.dictionary.schema.field(type, node.name.value);
  const shape = new Shape(operation, field?.type ?? "", selectionsOf(group));
  const printer = new Printer(operation);
  const selection = shape.isLeaf ? "" : printer.selections(shape.type, selectionsOf(group));
  const keyFields = keyFieldsOf(call);
  return {
    call,
    takesList: false,
    keyFields,
    arguments: printer.arguments(`${type}.${node.name.value}`, node.arguments, field?.arguments),
    tail: printer.directives(node.directives) + (selection && `{${spread(operation, printer, shape.type, selection)}}`),
    printer,
    shape,
    readKeys: keyReader(operation, type, keyFields),
  };
}

/** The query may return an interface or a union, so the service is also asked which type it found. */
export function lookupSite(operation: Operation, type: string, selections: SelectionNode[], call: Lookup): CallSite {
  const printer = new Printer(operation);
  const keyFields = keyFieldsOf(call);
  const keys = call.takesList ? ` ${keySelection(operation, type, keyFields)}` : "";
  const selection = spread(operation, printer, type, printer.selections(type, selections, false) + keys);
  return {
    call,
    takesList: call.takesList,
    keyFields,
    arguments: "",
    tail: `{${operation.typeAlias}:__typename ${selection}}`,
    printer,
    shape: new Shape(operation, type, selections),
    readKeys: keyReader(operation, type, keyFields),
  };
}
