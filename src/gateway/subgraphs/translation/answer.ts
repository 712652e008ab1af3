import type { GraphQLFormattedError } from "graphql";
import { isJsonObject, type JsonObject } from "../../json.js";
import type { SubgraphResponse } from "../response.js";
import type { KeyValues } from "./keys.js";
import type { Operation } from "./operation.js";
import { type Lost, Round, type Send } from "./round.js";
import type { CallSite, Shape } from "./shape.js";

/** Links that lead in a circle multiply small replies, which no limit on a reply's size would catch. */
const MAX_LINKED_OBJECTS = 1_000_000;

export type Path = { readonly parent: Path; readonly step: string | number } | undefined;

function stepsOf(path: Path): (string | number)[] {
  return path ? [...stepsOf(path.parent), path.step] : [];
}

/** Response keys are the client's to choose, and `__proto__` is one. */
export const emptyObject = (): JsonObject => Object.create(null);

/** The subgraph's answer to one request, as it is put together from the service's. */
export class Answer<Failure extends Lost> {
  readonly operation: Operation;
  /** Gathers the calls that the values so far still need. */
  round: Round<Failure>;
  readonly #nextRound: () => Round<Failure>;
  readonly #errors: GraphQLFormattedError[] = [];
  #objectsLeft = Infinity;

  constructor(operation: Operation, variables: JsonObject, send: Send<Failure>) {
    this.operation = operation;
    this.#nextRound = () => new Round(operation, variables, send);
    this.round = this.#nextRound();
  }

  /** The errors' paths begin at `at`, and are in the service's names. */
  report(errors: readonly GraphQLFormattedError[], at: Path): void {
    for (const { path: own = [], ...error } of errors) {
      const path = [...stepsOf(at), ...this.operation.graphPath(own)];
      this.#errors.push(path.length > 0 ? { ...error, path } : error);
    }
  }

  /** A value of the service's in the graph's names. One of the wrong shape is left for the engine to judge. */
  restore(value: unknown, shape: Shape, path: Path): unknown {
    const { dictionary, typeAlias } = this.operation;
    if (shape.isLeaf && !dictionary.schema.enums.has(shape.type)) return value;
    if (Array.isArray(value)) return value.map((item, step) => this.restore(item, shape, { parent: path, step }));
    if (shape.isLeaf) return typeof value === "string" ? dictionary.graphMember(shape.type, value) : value;
    if (!isJsonObject(value)) return value;
    const own = value[typeAlias];
    const type = dictionary.schema.possibleTypes.has(shape.type) ? dictionary.typeAmong(shape.type, own) : shape.type;
    if (type) return this.fill(emptyObject(), value, shape, type, path);
    // The name is not passed on: the type may be hidden, or share its name with another service's.
    this.report([{ message: `The service gave a type that ${shape.type} does not have in this graph.` }], path);
    return null;
  }

  fill(target: JsonObject, source: JsonObject, shape: Shape, type: string, path: Path): JsonObject {
    this.#objectsLeft -= 1;
    for (const slot of shape.slotsOf(type)) {
      const { key } = slot;
      const at = { parent: path, step: key };
      if (slot.kind === "typename") target[key] = type;
      else if (slot.kind === "link") this.link(target, slot.site, slot.site.readKeys(source), at);
      else if (slot.kind === "namespace")
        target[key] = this.fill(emptyObject(), source, slot.shape, slot.shape.type, at);
      else if (Object.hasOwn(source, slot.from)) target[key] = this.restore(source[slot.from], slot.shape, at);
    }
    return target;
  }

  /** Sets a link's field to null, until the next round brings its value. */
  link(target: JsonObject, site: CallSite, keys: KeyValues, at: NonNullable<Path>): void {
    target[at.step] = null;
    if (keys.some((key) => key === null || key === undefined)) return;
    this.round.want(target, site, keys, ({ value, errors }) => {
      if (this.#objectsLeft < 0) return;
      target[at.step] = this.restore(value, site.shape, at);
      this.report(errors, at);
    });
  }

  /** Makes the calls that are due. With `mayFail`, a round in which every request failed is the whole answer. */
  async finish(data: JsonObject | undefined, mayFail: boolean): Promise<SubgraphResponse | Failure> {
    this.#objectsLeft = MAX_LINKED_OBJECTS;
    for (let isFirst = true; !this.round.isEmpty; isFirst = false) {
      const { round } = this;
      this.round = this.#nextRound();
      await round.run();
      if (mayFail && isFirst && round.totalFailure) return round.totalFailure;
      if (this.#objectsLeft < 0) {
        const message = `The links of this request lead to more than ${MAX_LINKED_OBJECTS} objects. Ask for less.`;
        return { ok: true, data: undefined, errors: [{ message }] };
      }
      round.reportFailures();
      for (const { path: _path, ...error } of round.unplaced) this.#errors.push(error);
    }
    return { ok: true, data, errors: this.#errors.length > 0 ? this.#errors : undefined };
  }
}
