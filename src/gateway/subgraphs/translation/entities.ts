import type { GraphQLFormattedError } from "graphql";
import { isJsonObject, type JsonObject } from "../../json.js";
import { type Answer, emptyObject, type Path } from "./answer.js";
import { type KeyField, keyFieldsOf, keysInRepresentation } from "./keys.js";
import { type FieldGroup, type Operation, selectionsOf } from "./operation.js";
import type { Lost } from "./round.js";
import { type CallSite, lookupSite, Shape, type Slot } from "./shape.js";

/** How to get the fields of the entities that have one type and one set of key fields. */
interface Recipe {
  /** Those that the representation has, or that link from it. */
  readonly direct: readonly Slot[];
  /** Those that need the service's own object. */
  readonly fetched: readonly Slot[];
  readonly lookup: CallSite | undefined;
}

const ABSENT = Symbol("absent");

/** A selection's value, taken from a representation. */
function project(slot: Slot, type: string, source: JsonObject): unknown {
  if (slot.kind === "typename") return type;
  const [{ name, arguments: given = [] }] = slot.group;
  if (slot.kind !== "field" || given.length > 0 || !Object.hasOwn(source, name.value)) return ABSENT;
  const { shape } = slot;
  function within(value: unknown): unknown {
    if (shape.isLeaf || value === null) return value;
    if (Array.isArray(value)) {
      const items = value.map(within);
      return items.includes(ABSENT) ? ABSENT : items;
    }
    if (!isJsonObject(value)) return ABSENT;
    const own = typeof value.__typename === "string" ? value.__typename : shape.type;
    const entries = shape.slotsOf(own).map((inner) => [inner.key, project(inner, own, value)]);
    return entries.some(([, inner]) => inner === ABSENT) ? ABSENT : Object.fromEntries(entries);
  }
  return within(source[name.value]);
}

/** The names in a representation at every depth, without the values. */
function outlineOf(value: unknown): string {
  if (Array.isArray(value)) return [...new Set(value.map(outlineOf))].join("|");
  if (!isJsonObject(value)) return value === null ? "?" : "";
  return `{${Object.entries(value).map(([name, inner]) => name + outlineOf(inner))}}`;
}

/** One `_entities` field of a request. */
export class EntitiesField {
  readonly #operation: Operation;
  readonly #shape: Shape;
  readonly #recipes = new Map<string, Recipe>();

  constructor(operation: Operation, group: FieldGroup) {
    this.#operation = operation;
    this.#shape = new Shape(operation, "_Entity", selectionsOf(group));
  }

  /** The list of entities, which is complete once the answer has made its calls. */
  resolve(answer: Answer<Lost>, representations: readonly unknown[], at: Path): unknown[] {
    const list: unknown[] = representations.map(() => null);
    for (const [step, representation] of representations.entries()) {
      if (!isJsonObject(representation)) continue;
      this.#resolveOne(answer, representation, { parent: at, step }, (entity) => {
        list[step] = entity;
      });
    }
    return list;
  }

  #resolveOne(answer: Answer<Lost>, source: JsonObject, at: Path, put: (entity: JsonObject | null) => void): void {
    const { dictionary, typeAlias } = this.#operation;
    const type = String(source.__typename);
    const { direct, fetched, lookup } = this.#recipe(type, source);
    const keysFor = (site: CallSite) => keysInRepresentation(dictionary, type, site.keyFields, source);
    const entity = emptyObject();
    put(entity);
    for (const slot of direct) {
      if (slot.kind === "link") answer.link(entity, slot.site, keysFor(slot.site), { parent: at, step: slot.key });
      else entity[slot.key] = project(slot, type, source);
    }
    if (fetched.length === 0) return;

    // A link has its value even when the service does not know the entity.
    const lose = (errors: readonly GraphQLFormattedError[]): void => {
      if (!direct.some(({ kind }) => kind === "link")) {
        put(null);
        answer.report(errors, at);
        return;
      }
      for (const { key } of fetched) entity[key] = null;
      for (const error of errors) {
        const paths = this.#operation.graphPath(error.path ?? []).length > 0 ? [error.path ?? []] : undefined;
        answer.report(
          (paths ?? fetched.map(({ key }) => [key])).map((path) => ({ ...error, path })),
          at,
        );
      }
    };
    const keys = lookup && keysFor(lookup);
    if (!lookup || !keys || keys.includes(null)) {
      lose(lookup ? [] : [{ message: `The service has no query that finds a ${type} by this key.` }]);
      return;
    }
    answer.round.want(entity, lookup, keys, ({ value, errors }) => {
      const found = isJsonObject(value) && dictionary.typeAmong(type, value[typeAlias]);
      if (!found) return lose(errors);
      answer.fill(entity, value, lookup.shape, found, at);
      answer.report(errors, at);
    });
  }

  #recipe(type: string, source: JsonObject): Recipe {
    const signature = type + outlineOf(source);
    const recipe = this.#recipes.get(signature) ?? this.#makeRecipe(type, source);
    this.#recipes.set(signature, recipe);
    return recipe;
  }

  #makeRecipe(type: string, source: JsonObject): Recipe {
    const operation = this.#operation;
    const { dictionary } = operation;
    const valuesOf = (fields: readonly KeyField[]) => keysInRepresentation(dictionary, type, fields, source);
    const has = (fields: readonly KeyField[]) => !valuesOf(fields).includes(undefined);
    const lookups = dictionary.lookupsOf(type).filter((each) => has(keyFieldsOf(each)));
    const call = lookups.find((each) => !valuesOf(keyFieldsOf(each)).includes(null)) ?? lookups[0];
    operation.bytes += 500;

    // Only the service can say which type stands behind an interface, and so which fragments apply.
    if (call && dictionary.schema.possibleTypes.has(type)) {
      const lookup = lookupSite(operation, type, this.#shape.selectionsFor(type), call);
      return { direct: [], fetched: this.#shape.slotsOf(type), lookup };
    }
    const isDirect = (slot: Slot) =>
      slot.kind === "link" ? has(slot.site.keyFields) : project(slot, type, source) !== ABSENT;
    const slots = this.#shape.slotsOf(type);
    const fetched = slots.filter((slot) => !isDirect(slot));
    const selections = fetched.flatMap(({ group }) => group);
    const lookup = call && fetched.length > 0 ? lookupSite(operation, type, selections, call) : undefined;
    return { direct: slots.filter(isDirect), fetched, lookup };
  }
}
