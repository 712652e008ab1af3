import { randomBytes } from "node:crypto";
import { parseExact, stringifyExact } from "../exact-json.js";
import { isJsonObject, type JsonObject } from "../json.js";

const hasMembers = (value: unknown): value is JsonObject => typeof value === "object" && value !== null;

export interface Extracted {
  /** With null where each file belongs. */
  readonly operations: string;
  /** By the name of a file's part. */
  readonly paths: ReadonlyMap<string, readonly string[]>;
}

/** The strings that take the place of one request's files. Their mark is random, so no client can write one. */
export class StandIns {
  readonly #mark = `upload:${randomBytes(16).toString("hex")}:`;
  readonly #names = new Map<unknown, string>();

  /** Whether the path led, through own members alone, to a null inside the variables. */
  place(name: string, path: string, variables: JsonObject | undefined): boolean {
    const steps = path.split(".");
    const last = steps.pop() ?? "";
    let holder: unknown = { variables };
    for (const step of steps) holder = hasMembers(holder) && Object.hasOwn(holder, step) ? holder[step] : undefined;
    if (!hasMembers(holder) || !Object.hasOwn(holder, last) || holder[last] !== null) return false;
    const standIn = `${this.#mark}${this.#names.size}`;
    this.#names.set(standIn, name);
    holder[last] = standIn;
    return true;
  }

  /** Undefined for a subgraph request that holds no file. */
  extract(body: string | Buffer): Extracted | undefined {
    const request = body.includes(this.#mark) && parseExact(body.toString());
    if (!isJsonObject(request)) return undefined;
    const paths = new Map<string, string[]>();
    this.#collect(request.variables, "variables", paths);
    return paths.size > 0 ? { operations: stringifyExact(request), paths } : undefined;
  }

  #collect(holder: unknown, path: string, paths: Map<string, string[]>): void {
    if (!hasMembers(holder)) return;
    for (const [key, value] of Object.entries(holder)) {
      const name = this.#names.get(value);
      if (name === undefined) this.#collect(value, `${path}.${key}`, paths);
      else {
        holder[key] = null;
        const known = paths.get(name) ?? [];
        known.push(`${path}.${key}`);
        paths.set(name, known);
      }
    }
  }
}
