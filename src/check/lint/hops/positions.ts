import {
  type GraphQLField,
  GraphQLNonNull,
  type GraphQLObjectType,
  type GraphQLType,
  isCompositeType,
  isObjectType,
  Kind,
} from "graphql";
import { namedTypeOf } from "../../../compose/conflicts/subgraph-facts.js";
import type { Resolver } from "../../changes/federation/facts.js";
import type { LintContext } from "../context.js";
import { parseFieldSet, type Selection } from "../field-set.js";

export type Field = GraphQLField<unknown, unknown>;

/** Where an operation can stand: at a value of one type, as one subgraph returned it. */
export interface Position {
  readonly type: string;
  /** Undefined at the root of an operation. */
  readonly subgraph: string | undefined;
  /** What the subgraph returns here beyond its own fields. */
  readonly provided: readonly Selection[];
  readonly steps: Step[];
}

export interface Step {
  readonly from: Position;
  readonly to: Position;
  /** Undefined from an interface or a union to one of its types. */
  readonly field: Field | undefined;
}

/** A subgraph that resolves a field, and the field's coordinate there, which an `@interfaceObject` changes. */
export interface Source {
  readonly resolver: Resolver;
  readonly subgraph: string;
  readonly coordinate: string;
}

/** A field that matters to a climb, and whose value does not come with its object. */
export interface Hop {
  readonly from: Position;
  readonly field: Field;
  readonly sources: readonly Source[];
}

interface SourcedField {
  readonly field: Field;
  readonly isLeaf: boolean;
  readonly sources: readonly Source[];
}

/** `getNamedType`, without its checks for a second copy of graphql, which outweigh the walk itself. */
function namedIn(type: GraphQLType): string {
  return "ofType" in type ? namedIn(type.ofType) : type.name;
}

function cached<Value>(cache: Map<string, Value>, key: string, make: () => Value): Value {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

/** Follows every operation that clients can write, visiting each position once. */
export class Positions {
  readonly roots: readonly Position[];
  readonly hops: Hop[] = [];
  readonly #positions = new Map<string, Position>();
  readonly #fieldSets = new Map<string, Selection[]>();
  readonly #fields = new Map<string, SourcedField[]>();
  readonly #composites: ReadonlySet<string>;

  constructor(private readonly context: LintContext) {
    const { api, subtypes } = context;
    this.#composites = new Set(
      Object.values(api.getTypeMap())
        .filter(isCompositeType)
        .map(({ name }) => name),
    );
    const rootTypes = [api.getQueryType(), api.getMutationType(), api.getSubscriptionType()];
    this.roots = rootTypes.flatMap((type) => (type ? [this.#at(type.name, undefined, [])] : []));
    for (const from of this.#positions.values()) {
      const type = api.getType(from.type);
      if (isObjectType(type)) {
        this.#leave(from, type);
        continue;
      }
      for (const member of subtypes.below(from.type, from.subgraph))
        from.steps.push({ from, to: this.#at(member, from.subgraph, from.provided), field: undefined });
    }
  }

  all(): Iterable<Position> {
    return this.#positions.values();
  }

  #at(type: string, subgraph: string | undefined, selections: readonly Selection[]): Position {
    const provided = [...new Set(selections)];
    const key = `${type} ${provided.length > 0 ? JSON.stringify(provided) : ""} ${subgraph ?? ""}`;
    return cached(this.#positions, key, () => ({ type, subgraph, provided, steps: [] }));
  }

  #parse(fieldSet: string | undefined): Selection[] {
    return fieldSet ? cached(this.#fieldSets, fieldSet, () => parseFieldSet(fieldSet)) : [];
  }

  #sourcesOf(type: string, field: string): Source[] {
    const { facts, subtypes } = this.context;
    const sources: Source[] = [];
    for (const parent of [type, ...subtypes.interfaceObjectsOf(type)]) {
      const coordinate = `${parent}.${field}`;
      for (const [subgraph, resolver] of facts.fields.get(coordinate)?.resolvers ?? []) {
        if (parent === type || subtypes.isInterfaceObject(parent, subgraph))
          sources.push({ subgraph, coordinate, resolver });
      }
    }
    return sources;
  }

  /** A nullable leaf neither starts a climb nor leads anywhere. */
  #fieldsOf(type: GraphQLObjectType): SourcedField[] {
    return cached(this.#fields, type.name, () =>
      Object.values(type.getFields()).flatMap((field) => {
        const isLeaf = !this.#composites.has(namedIn(field.type));
        if (isLeaf && !(field.type instanceof GraphQLNonNull)) return [];
        return [{ field, isLeaf, sources: this.#sourcesOf(type.name, field.name) }];
      }),
    );
  }

  /** A subgraph returns its own keys with every object, even those that it marks `@external`. */
  #inHand({ type, subgraph, provided }: Position): Selection[] {
    const { facts, subtypes } = this.context;
    const keys = [type, ...subtypes.interfaceObjectsOf(type)]
      .flatMap((parent) => facts.keys.get(parent) ?? [])
      .flatMap((key) => (key.subgraph === subgraph ? this.#parse(key.fields) : []));
    return [...provided, ...keys].filter(({ on }) => !on || on === type || subtypes.above(type).includes(on));
  }

  /** A subgraph may declare a narrower type than the API does. */
  #typeIn(subgraph: string, coordinate: string, field: Field): string {
    const { index, api } = this.context;
    const node = index.in(subgraph, coordinate)?.node;
    const declared = node?.kind === Kind.FIELD_DEFINITION ? api.getType(namedTypeOf(node.type)) : undefined;
    return declared?.name ?? namedIn(field.type);
  }

  #leave(from: Position, type: GraphQLObjectType): void {
    const inHand = this.#inHand(from);
    for (const { field, isLeaf, sources } of this.#fieldsOf(type)) {
      const own = sources.find(({ subgraph }) => subgraph === from.subgraph);
      const held = inHand.filter(({ name }) => name === field.name);
      // While an @override has a label, either side sends some requests to the other.
      const isSplit = held.length === 0 && sources.some(({ resolver }) => resolver.label !== undefined);
      const isLocal = held.length > 0 || (own !== undefined && !own.resolver.requires && !isSplit);
      const asked = own && !isSplit ? [own] : isLocal ? [] : sources;
      if (!isLocal && from.subgraph !== undefined) this.hops.push({ from, field, sources: asked });
      if (isLeaf) continue;

      const children = held.flatMap((selection) => selection.children);
      const step = (subgraph: string, coordinate: string, provides?: string) => {
        const to = this.#at(this.#typeIn(subgraph, coordinate, field), subgraph, [
          ...children,
          ...this.#parse(provides),
        ]);
        from.steps.push({ from, to, field });
      };
      for (const { subgraph, coordinate, resolver } of asked) step(subgraph, coordinate, resolver.provides);
      if (asked.length === 0 && from.subgraph !== undefined) step(from.subgraph, `${type.name}.${field.name}`);
    }
  }
}
