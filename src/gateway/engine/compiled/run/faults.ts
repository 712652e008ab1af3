import type { GraphQLFormattedError } from "graphql";
import { isJsonObject, type JsonObject } from "../../../json.js";
import type { Output } from "../plan.js";

/** What went wrong, wherever it shows. */
export type Fault = Pick<GraphQLFormattedError, "message" | "extensions">;

export type Step = string | number;

/** A fault at one place in the data. The writer reports it at each position of that place in the response. */
export interface Mark {
  readonly fault: Fault;
  /** The rest of the error's path, below a value that is null. */
  readonly rest: readonly Step[];
  /** The value was never fetched. Such a mark does not count if another fetch has brought it. */
  readonly isLoss: boolean;
  /** The fault is reported at the entity itself, and not again at each field that it cost. */
  readonly isQuiet: boolean;
}

export type Marks = ReadonlyMap<Step, readonly Mark[]>;

/** The key for marks on an object itself. */
export const ITSELF = "";

export const lossBy = (fault: Fault, isQuiet = false): Mark => ({ fault, rest: [], isLoss: true, isQuiet });

/** `constructor` is an ordinary key, and what an object inherits under it is no value. */
export const isAbsent = (value: unknown): boolean => value === undefined || typeof value === "function";

export function malformed(subgraph: string, what: string): Fault {
  return {
    message: `Subgraph ${subgraph} answered with ${what}.`,
    extensions: { code: "DOWNSTREAM_SERVICE_ERROR", serviceName: subgraph },
  };
}

/** A subgraph's path as keys, as far as it names what the fetch selects. */
export function keysAlong(path: readonly Step[], outputs: readonly Output[]): Step[] {
  const keys: Step[] = [];
  let selected: readonly Output[] | undefined = outputs;
  for (const step of path) {
    const output: Output | undefined = selected?.find(({ sentAs }) => sentAs === step);
    if (output) selected = output.nested;
    else if (typeof step !== "number" || keys.length === 0) break;
    keys.push(output?.key ?? step);
  }
  return keys;
}

/** The errors of one request, kept beside the data that they concern. */
export class Faults {
  /** Those that belong to no place. */
  readonly unplaced = new Set<Fault>();
  readonly #marks = new Map<object, Map<Step, Mark[]>>();
  readonly #losses: { target: JsonObject; outputs: readonly Output[]; marks: readonly Mark[] }[] = [];

  on(container: object): Marks | undefined {
    return this.#marks.size === 0 ? undefined : this.#marks.get(container);
  }

  /** Puts an error as far down its path as the data goes. */
  place(target: JsonObject, keys: readonly Step[], fault: Fault): void {
    let container: object = target;
    let depth = 0;
    for (; depth < keys.length - 1; depth += 1) {
      const inner: unknown = Reflect.get(container, keys[depth] ?? ITSELF);
      const next = keys[depth + 1];
      const leadsOn = typeof next === "number" ? Array.isArray(inner) && next in inner : isJsonObject(inner);
      if (!leadsOn || typeof inner !== "object" || inner === null) break;
      container = inner;
    }
    this.#mark(container, keys[depth] ?? ITSELF, {
      fault,
      rest: keys.slice(depth + 1),
      isLoss: false,
      isQuiet: false,
    });
  }

  /** Says that a fetch's outputs will not reach an object. */
  lose(target: JsonObject, outputs: readonly Output[], marks: readonly Mark[]): void {
    if (marks.length === 0) return;
    this.#losses.push({ target, outputs, marks });
    this.#markLost(target, outputs, marks);
  }

  /** A later fetch may have brought an object of which a failed one was to bring a part. */
  settle(): void {
    for (const { target, outputs, marks } of this.#losses) this.#markLost(target, outputs, marks);
  }

  #markLost(value: unknown, outputs: readonly Output[], marks: readonly Mark[]): void {
    if (Array.isArray(value)) for (const item of value) this.#markLost(item, outputs, marks);
    if (!isJsonObject(value)) return;
    for (const { key, nested } of outputs) {
      // What an @interfaceObject gave as `__typename` may not be the type's name.
      if (isAbsent(value[key]) || key === "__typename") for (const mark of marks) this.#mark(value, key, mark);
      else if (nested) this.#markLost(value[key], nested, marks);
    }
  }

  #mark(container: object, key: Step, mark: Mark): void {
    const byKey = this.#marks.get(container) ?? new Map<Step, Mark[]>();
    const marks = byKey.get(key) ?? [];
    // Two subgraphs that share a field tend to fail alike, and that is one error to the client.
    const isSame = ({ fault, isLoss, rest }: Mark) =>
      fault.message === mark.fault.message && isLoss === mark.isLoss && rest.join() === mark.rest.join();
    if (!marks.some(isSame)) marks.push(mark);
    this.#marks.set(container, byKey.set(key, marks));
  }
}
