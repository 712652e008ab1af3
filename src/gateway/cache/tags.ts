import type { Contents, KeyFields, Position } from "../engine/compiled/contents.js";
import { exactDigitsOf } from "../exact-json.js";
import { isJsonObject, type JsonObject } from "../json.js";
import { printKey } from "../supergraph/key-fields.js";
import { canonicalJson } from "./key.js";

/** Something that can be invalidated, hashed so that stamps take bounded room. A collision costs only a miss. */
export type Tag = number;

export const TAG_COUNT = 2 ** 18;
/** Past this many of one type in a response, entities are no longer told apart. */
const MAX_ENTITIES = 1000;

/** FNV-1a. */
function tagOf(text: string): Tag {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 18)) & (TAG_COUNT - 1);
}

export const typeTag = (type: string): Tag => tagOf(type);
/** On a response that has an entity of this type, but not this key of it. */
const unknownTag = (type: string, key: KeyFields) => tagOf(`${type}?${printKey(key)}`);
const entityTag = (type: string, identity: string) => tagOf(`${type}#${identity}`);

/** An ID may come as a number or as text, so both give one identity. Undefined when a part is missing. */
export function identityOf(value: unknown, key: KeyFields | undefined): string | undefined {
  if (value === undefined) return undefined;
  if (value === null) return "null";
  let parts: (string | undefined)[];
  if (Array.isArray(value)) parts = value.map((item) => identityOf(item, key));
  else if (!isJsonObject(value)) return key ? undefined : JSON.stringify(exactDigitsOf(value) ?? String(value));
  else if (!key) return canonicalJson(value);
  else
    parts = key.map(({ name, nested }) => {
      const inner = identityOf(Object.hasOwn(value, name) ? value[name] : undefined, nested);
      return inner && `${name}:${inner}`;
    });
  return parts.includes(undefined) ? undefined : `[${parts}]`;
}

/** What to invalidate for one entity. Undefined when it has none of these keys. */
export function tagsOfChanged(type: string, keys: readonly KeyFields[], entity: JsonObject): Tag[] | undefined {
  const tags = keys.flatMap((key) => {
    const identity = identityOf(entity, key);
    return identity === undefined ? [] : [entityTag(type, identity), unknownTag(type, key)];
  });
  return tags.length > 0 ? tags : undefined;
}

/** An object that does not say which type it has counts as each that it may have. */
function entitiesIn({ root, keys }: Contents, data: JsonObject): Map<string, Set<JsonObject>> {
  const found = new Map<string, Set<JsonObject>>();
  function visit(value: unknown, position: Position): void {
    if (Array.isArray(value)) for (const item of value) visit(item, position);
    if (!isJsonObject(value)) return;
    const { __typename: named } = value;
    for (const type of typeof named === "string" && position.types.has(named) ? [named] : position.types)
      if (keys.has(type)) found.set(type, (found.get(type) ?? new Set<JsonObject>()).add(value));
    for (const [key, child] of position.children) if (child.types.size > 0) visit(value[key], child);
  }
  visit(data, root);
  return found;
}

const typesBelow = ({ types, children }: Position): string[] => [
  ...types,
  ...[...children.values()].flatMap(typesBelow),
];

/** What a query's response depends on. Types come from the operation, so that an empty list has its type too. */
export function tagsOfQuery(contents: Contents, data: JsonObject): Tag[] {
  const { root, keys } = contents;
  const tags = new Set(typesBelow(root).map(typeTag));
  for (const [type, entities] of entitiesIn(contents, data)) {
    for (const key of keys.get(type) ?? []) {
      const identities = new Set([...entities].map((entity) => identityOf(entity, key)));
      for (const identity of identities.size > MAX_ENTITIES ? [undefined] : identities)
        tags.add(identity === undefined ? unknownTag(type, key) : entityTag(type, identity));
    }
  }
  // A lookup that found nothing may find any entity that is made later.
  for (const [field, { types }] of root.children) {
    if ((data[field] ?? null) !== null) continue;
    for (const type of types) for (const key of keys.get(type) ?? []) tags.add(unknownTag(type, key));
  }
  return [...tags];
}

/** What a mutation invalidates. Without `data` its outcome is unknown, and it may have changed all that it can return. */
export function tagsOfMutation(contents: Contents, data: JsonObject | undefined): Tag[] {
  if (!data) return [...contents.keys.keys()].map(typeTag);
  const tags = [...entitiesIn(contents, data)].flatMap(([type, entities]) =>
    entities.size > MAX_ENTITIES
      ? typeTag(type)
      : [...entities].flatMap((entity) => tagsOfChanged(type, contents.keys.get(type) ?? [], entity) ?? typeTag(type)),
  );
  return [...new Set(tags)];
}
