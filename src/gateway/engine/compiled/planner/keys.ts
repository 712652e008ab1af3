import { type FieldNode, print, visit } from "graphql";
import { sortedBy } from "../../../../diagnostics/order.js";
import { responseNameOf } from "../../fragments.js";

/** Starts every key and variable that the gateway makes up. A client's own name that starts so is renamed. */
export const OWN_PREFIX = "_gw";

/** The same for every way to write one call of a field. */
export function signatureOf({ name, arguments: given = [] }: FieldNode): string {
  if (given.length === 0) return name.value;
  const printed = sortedBy(given, ({ name }) => name.value).map((argument) =>
    print(
      visit(argument, {
        ObjectValue: { leave: (node) => ({ ...node, fields: sortedBy(node.fields, ({ name }) => name.value) }) },
        StringValue: { leave: (node) => ({ ...node, block: false }) },
      }),
    ),
  );
  return `${name.value}(${printed.join()})`;
}

export interface ReservedNames {
  /** Fields that the planner may select for itself. */
  readonly inFieldSets: ReadonlySet<string>;
  /** Those that it may select with arguments, which only `@fromContext` still can. */
  readonly calledInContexts: ReadonlySet<string>;
}

/**
 * Gives each of an operation's fields the key that subgraphs see. That is the client's own name, unless the name also
 * means something else: to the planner, to JavaScript, or elsewhere in the operation.
 */
export class Keys {
  readonly #reserved: ReservedNames;
  readonly #byMeaning = new Map<string, string>();
  readonly #taken = new Set<string>();

  constructor(reserved: ReservedNames) {
    this.#reserved = reserved;
  }

  keyOf(field: FieldNode): string {
    const name = responseNameOf(field);
    // A directive can change a leaf's value. Objects of one name must stay one, because their selections merge.
    const call = signatureOf(field) + (field.selectionSet ? "" : (field.directives ?? []).map(print).join());
    const meaning = `${name}:${call}`;
    let key = this.#byMeaning.get(meaning);
    if (key === undefined) {
      key = this.#isFree(name, call === name) ? name : `${OWN_PREFIX}${this.#byMeaning.size}_${name}`;
      this.#byMeaning.set(meaning, key);
      this.#taken.add(key);
    }
    return key;
  }

  #isFree(name: string, isPlain: boolean): boolean {
    if (this.#taken.has(name) || name in Object.prototype || name.startsWith(OWN_PREFIX)) return false;
    if (this.#reserved.calledInContexts.has(name)) return false;
    return isPlain || !(this.#reserved.inFieldSets.has(name) || name.includes("__"));
  }
}

/** The planner has variables of its own, and JavaScript servers lose one that is named `__proto__`. */
export function variableKeyOf(name: string): string {
  const isTaken =
    /^(representations$|contextualArgument_|__)/.test(name) || name.startsWith(OWN_PREFIX) || name in Object.prototype;
  return isTaken ? `${OWN_PREFIX}v_${name}` : name;
}

export function clientVariableOf(key: string): string {
  return key.startsWith(`${OWN_PREFIX}v_`) ? key.slice(OWN_PREFIX.length + 2) : key;
}
