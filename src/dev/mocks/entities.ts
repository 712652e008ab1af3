import type { GraphQLCompositeType } from "graphql";
import { LRUCache } from "lru-cache";
import type { JsonObject } from "../../gateway/json.js";
import { entityInterfacesOf, inventKey, keysIn, keysOf, partsOf, project, traceIdentity } from "./keys.js";
import { type MockSchema, typesOf } from "./schema.js";
import { roll, seedOf } from "./seed.js";

export interface Entity {
  /** What all its mock values derive from. For a type with the key `id`, that is the id. */
  readonly identity: string;
  /** The values of its key fields. */
  readonly key: JsonObject;
}

/** A place in the data that refers to entities. */
export interface Slot {
  readonly seed: string;
  readonly count: number;
  /** A root list starts at the first entity. */
  readonly isRoot: boolean;
  /** The entity that refers, which should not refer to itself. */
  readonly except: string | undefined;
}

const MAX_KEYS = 50_000;
const MAX_REFERENCES = 500_000;
const MAX_KNOWN_TYPES = 1000;
const MAX_KNOWN_PER_TYPE = 50;
const MAX_KEY_LENGTH = 512;
/** Test data nearly always has the ids 1 to 3, so invented references start with those. */
export const LIKELY_IDS = 3;

const addressOf = (type: GraphQLCompositeType, key: JsonObject) =>
  seedOf(type.name, Object.keys(key).sort(), partsOf(key));
const isSmall = (key: JsonObject) => JSON.stringify(key).length <= MAX_KEY_LENGTH;
const rotated = <Item>(items: readonly Item[], by: number) => [...items.slice(by), ...items.slice(0, by)];

/** The memory of the mocks: which keys belong together, which exist for real, and which references were given. */
export class Entities {
  readonly #byKey = new LRUCache<string, Entity>({ max: MAX_KEYS });
  readonly #known = new LRUCache<string, Map<string, JsonObject>>({ max: MAX_KNOWN_TYPES });
  readonly #verdicts = new LRUCache<string, "mocked" | "missing">({ max: MAX_KEYS });
  readonly #references = new LRUCache<string, readonly Entity[]>({
    maxSize: MAX_REFERENCES,
    sizeCalculation: ({ length }) => length + 1,
  });

  /** The entity that the values name, with all its keys. Undefined if they hold no key. */
  identify(mock: MockSchema, type: GraphQLCompositeType, values: JsonObject): Entity | undefined {
    const shapes = keysOf(mock, type);
    const given = keysIn(shapes, values);
    const [first] = given;
    const shape = shapes.find((each) => keysIn([each], values).length > 0);
    if (!first || !shape) return undefined;

    const met = given.map((key) => this.#byKey.get(addressOf(type, key))).find(Boolean);
    const identity = met?.identity ?? traceIdentity(mock, type, shape, first) ?? partsOf(first).join(":");
    const lacking = shapes.filter((each) => !project(each, { ...met?.key, ...values }));
    const invented = lacking.map((each) => inventKey(mock, type, each, identity));
    const entity: Entity = { identity, key: Object.assign({}, ...invented, met?.key, ...given) };
    if (isSmall(entity.key))
      for (const key of keysIn(shapes, entity.key)) this.#byKey.set(addressOf(type, key), entity);
    return entity;
  }

  /** Up to `count` different entities, which are the same each time that the slot is asked for. */
  referredTo(mock: MockSchema, type: GraphQLCompositeType, slot: Slot): Entity[] {
    const address = seedOf(slot.seed, type.name, slot.count);
    const chosen = this.#references.get(address) ?? this.#choose(mock, type, slot);
    this.#references.set(address, chosen);
    return chosen.map(({ identity, key }) => this.identify(mock, type, key) ?? this.invent(mock, type, identity));
  }

  /** Notes that a mock gave the key out, so that a subgraph which merely repeats it does not vouch for it. */
  handOut(type: GraphQLCompositeType, { identity }: Entity): void {
    const address = seedOf(type.name, identity);
    if (!this.#verdicts.get(address)) this.#verdicts.set(address, "mocked");
  }

  /** A real subgraph returned the entity, either of its own accord or because it was asked for by key. */
  learn(mock: MockSchema, type: GraphQLCompositeType, values: JsonObject, wasAsked: boolean): void {
    const key: JsonObject = Object.assign({}, ...keysIn(keysOf(mock, type), values));
    const entity = isSmall(key) ? this.identify(mock, type, key) : undefined;
    if (!entity || (wasAsked && this.#verdicts.has(seedOf(type.name, entity.identity)))) return;
    for (const { name } of [type, ...entityInterfacesOf(mock, type)]) {
      const known = this.#known.get(name) ?? new Map<string, JsonObject>();
      if (known.size < MAX_KNOWN_PER_TYPE || known.has(entity.identity))
        known.set(entity.identity, { ...known.get(entity.identity), ...key });
      this.#known.set(name, known);
    }
  }

  /** A real subgraph answered null for the entity. That counts only against keys that no subgraph has vouched for. */
  doubt(mock: MockSchema, type: GraphQLCompositeType, values: JsonObject): void {
    const entity = this.identify(mock, type, values);
    if (entity) this.#verdicts.set(seedOf(type.name, entity.identity), "missing");
  }

  /** Whether a real subgraph has returned this entity. */
  isKnown(type: GraphQLCompositeType, identity: string): boolean {
    return this.#known.get(type.name)?.has(identity) ?? false;
  }

  /** The entity with this identity, under the keys that follow from it. */
  invent(mock: MockSchema, type: GraphQLCompositeType, identity: string): Entity {
    const [key = {}] = keysOf(mock, type).map((shape) => inventKey(mock, type, shape, identity));
    return this.identify(mock, type, key) ?? { identity, key };
  }

  #choose(mock: MockSchema, type: GraphQLCompositeType, { seed, count, isRoot, except }: Slot): Entity[] {
    const known = [...(this.#known.get(type.name) ?? [])]
      .map(([identity, key]) => ({ identity, key }))
      .filter(({ key }) => keysIn(keysOf(mock, type), key).length > 0);
    const likely = known.length > 0 ? known : this.#numbered(mock, type, Math.max(count, LIKELY_IDS));
    const others = likely.length > 1 ? likely.filter(({ identity }) => identity !== except) : likely;
    const head = known.length > 0 ? others.length : Math.min(others.length, LIKELY_IDS);
    return [...rotated(others.slice(0, head), isRoot ? 0 : roll(seed, head)), ...others.slice(head)].slice(0, count);
  }

  /** The types of an entity interface take the numbers in turn, since one key must not name two of them. */
  #numbered(mock: MockSchema, type: GraphQLCompositeType, count: number): Entity[] {
    const [family] = entityInterfacesOf(mock, type);
    const siblings = family ? typesOf(mock, family).map(({ name }) => name) : [];
    const first = Math.max(siblings.indexOf(type.name), 0) + 1;
    const all = Array.from({ length: count }, (_, index) =>
      this.invent(mock, type, `${first + index * (siblings.length || 1)}`),
    );
    const distinct = [...new Map(all.map((entity) => [entity.identity, entity])).values()];
    const present = distinct.filter(({ identity }) => this.#verdicts.get(seedOf(type.name, identity)) !== "missing");
    return present.length > 0 ? present : distinct;
  }
}
