import { Kind, type TypeNode } from "graphql";
import type { Call, Lookup, Translation } from "../../../artifact/translation.js";
import { isJsonObject } from "../../json.js";
import type { SchemaIndex } from "./schema-index.js";

/** One plain service's names and the graph's, both ways. Parameters are in the graph's names unless they say otherwise. */
export class Dictionary {
  readonly schema: SchemaIndex;
  readonly batchSize: number;
  readonly namespaces: ReadonlySet<string>;
  readonly links: ReadonlyMap<string, Call>;
  readonly #entities: ReadonlyMap<string, readonly Lookup[]>;
  readonly #types: ReadonlyMap<string, string>;
  readonly #members: ReadonlyMap<string, string>;
  readonly #graphTypes = new Map<string, string>();
  readonly #graphMembers = new Map<string, string>();

  constructor(schema: SchemaIndex, translation: Translation) {
    this.schema = schema;
    this.batchSize = translation.batchSize;
    this.namespaces = new Set(translation.namespaces);
    this.links = new Map(Object.entries(translation.links));
    this.#entities = new Map(Object.entries(translation.entities));
    this.#types = new Map(Object.entries(translation.types));
    this.#members = new Map(Object.entries(translation.members));
    for (const [graphName, own] of this.#types) this.#graphTypes.set(own, graphName);
    for (const [coordinate, own] of this.#members) {
      const [, type, member] = /^(\w+)\.(\w+)$/.exec(coordinate) ?? [];
      if (member) this.#graphMembers.set(`${type}.${own}`, member);
    }
  }

  type(name: string): string {
    return this.#types.get(name) ?? name;
  }

  typeText(type: TypeNode): string {
    if (type.kind === Kind.NAMED_TYPE) return this.type(type.name.value);
    return type.kind === Kind.LIST_TYPE ? `[${this.typeText(type.type)}]` : `${this.typeText(type.type)}!`;
  }

  /** A field, an input field or an enum value. */
  member(type: string, name: string): string {
    return this.#members.get(`${type}.${name}`) ?? name;
  }

  argument(owner: string, name: string): string {
    return this.#members.get(`${owner}(${name}:)`) ?? name;
  }

  graphType(own: string): string {
    return this.#graphTypes.get(own) ?? own;
  }

  graphMember(type: string, own: string): string {
    return this.#graphMembers.get(`${type}.${own}`) ?? own;
  }

  /** Which of the types that `declared` allows the service means by a name. Undefined when it is none of them. */
  typeAmong(declared: string, own: unknown): string | undefined {
    if (typeof own !== "string") return undefined;
    return [this.graphType(own), own, declared].find(
      (name) => this.type(name) === own && this.schema.covers(declared, name),
    );
  }

  /** The type's own lookups, then those of its interfaces. */
  lookupsOf(type: string): Lookup[] {
    const inherited = [...this.#entities].filter(([name]) => name !== type && this.schema.covers(name, type));
    return [...(this.#entities.get(type) ?? []), ...inherited.flatMap(([, lookups]) => lookups)];
  }

  /** A variable's value as the service takes it. A custom scalar's JSON stays as it is. */
  input(value: unknown, type: string): unknown {
    const fields = this.schema.inputs.get(type);
    if (!fields && !this.schema.enums.has(type)) return value;
    if (Array.isArray(value)) return value.map((item) => this.input(item, type));
    if (!fields) return typeof value === "string" ? this.member(type, value) : value;
    if (!isJsonObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([name, inner]) => [
        this.member(type, name),
        this.input(inner, fields.get(name) ?? ""),
      ]),
    );
  }
}
