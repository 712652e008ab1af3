import { stringifyExact } from "../../../exact-json.js";
import { isJsonObject, type JsonObject } from "../../../json.js";
import type { AbstractShape, Shape, ShapeField } from "../plan.js";
import { type Fault, type Faults, ITSELF, type Mark, type Marks, type Step } from "./faults.js";
import { anyJson, floatJson, idJson, isInt, stringJson } from "./leaves.js";

interface Reported {
  readonly fault: Fault;
  readonly field: ShapeField | undefined;
  /** From the end. Each level adds its step as the writer comes back up, so a response without errors keeps no path. */
  readonly steps: Step[];
}

const ownMarks = (marks: Marks, key: Step): Mark[] => (marks.get(key) ?? []).filter(({ isLoss }) => !isLoss);

/** The client's path for the keys below a null, as far as the client selected them. */
function follow(shape: Shape, field: ShapeField, keys: readonly Step[]): Omit<Reported, "fault"> {
  const [key, ...rest] = keys;
  const fields =
    shape.kind === "object" ? shape.fields : shape.kind === "abstract" ? [...shape.variants.values()].flat() : [];
  const inner = fields.find((candidate) => candidate.key === key);
  const below = inner
    ? follow(inner.shape, inner, rest)
    : shape.kind === "list" && typeof key === "number" && follow(shape.item, field, rest);
  if (!below) return { field, steps: [] };
  below.steps.push(inner?.name ?? key ?? ITSELF);
  return below;
}

/** Checks merged data against the response's shape and writes it as JSON, in one pass. Undefined is a null that climbs. */
export class ResponseWriter {
  readonly #faults: Faults;
  /** Values that stand at several positions. */
  readonly #shared: ReadonlySet<unknown>;
  /** Their JSON. In a map as old as the request, it would outlive the response: the collector takes old objects to be alive. */
  readonly #written = new Map<unknown, { readonly shape: Shape; readonly json: string }>();
  readonly #reported: Reported[] = [];
  /** The errors that make an enclosing object null. What else they cost inside it needs no entry. */
  #climbing: readonly Fault[] = [];

  constructor(faults: Faults, shared: ReadonlySet<unknown>) {
    this.#faults = faults;
    this.#shared = shared;
  }

  response(fields: readonly ShapeField[], data: JsonObject): string {
    const json = this.object(fields, data, undefined) ?? "null";
    const { unplaced } = this.#faults;
    if (this.#reported.length + unplaced.size === 0) return `{"data":${json}}`;
    const placed = this.#reported.map(({ fault: { message, extensions }, field, steps }) => ({
      message,
      locations: field?.location && [field.location],
      path: steps.length > 0 ? steps.reverse() : undefined,
      extensions,
    }));
    return `{"data":${json},"errors":${stringifyExact([...unplaced, ...placed])}}`;
  }

  object(fields: readonly ShapeField[], object: JsonObject, parent: ShapeField | undefined): string | undefined {
    const reported = this.#reported;
    const marks = this.#faults.on(object);
    const outer = this.#climbing;
    if (marks) {
      for (const { fault } of marks.get(ITSELF) ?? []) reported.push({ fault, field: parent, steps: [] });
      const fatal = fields.filter(({ key, shape }) => shape.nonNull && object[key] === undefined);
      this.#climbing = [...outer, ...fatal.flatMap(({ key }) => ownMarks(marks, key)).map(({ fault }) => fault)];
    }

    let json = "{";
    let isWhole = true;
    for (const field of fields) {
      const value = object[field.key];
      const before = reported.length;
      const isExplained = marks !== undefined && this.#report(marks, field.key, value, field.shape, field);
      const text = this.#value(field.shape, value, field, isExplained);
      for (let index = before; index < reported.length; index += 1) reported[index]?.steps.push(field.name);
      // The other fields are still visited, because their errors have happened too.
      if (text === undefined) isWhole = false;
      else json += field.label + text;
    }
    this.#climbing = outer;
    return isWhole ? `${json}}` : undefined;
  }

  #list(item: Shape, list: readonly unknown[], field: ShapeField): string | undefined {
    const reported = this.#reported;
    const marks = this.#faults.on(list);
    let json = "[";
    let isWhole = true;
    for (let position = 0; position < list.length; position += 1) {
      const before = reported.length;
      const isExplained = marks !== undefined && this.#report(marks, position, list[position], item, field);
      const text = this.#value(item, list[position], field, isExplained);
      for (let index = before; index < reported.length; index += 1) reported[index]?.steps.push(position);
      if (text === undefined) isWhole = false;
      else json += position === 0 ? text : `,${text}`;
    }
    return isWhole ? `${json}]` : undefined;
  }

  #abstract(shape: Shape & AbstractShape, object: JsonObject, field: ShapeField): string | undefined {
    const { variants, untyped } = shape;
    const type = object.__typename;
    const fields =
      (typeof type === "string" && variants.get(type)) ||
      (untyped && (type ?? untyped.name) === untyped.name && untyped.fields);
    if (fields) return this.object(fields, object, field);

    // The fetch that was to name the type may have failed, perhaps at one of the object's fields.
    const marks: Marks = this.#faults.on(object) ?? new Map();
    const own = [...marks.keys()].flatMap((key) => ownMarks(marks, key).map((mark) => ({ key, ...mark })));
    for (const { key, fault, rest } of own) this.#reported.push({ fault, ...follow(shape, field, [key, ...rest]) });
    const [loss] = marks.get("__typename") ?? [];
    if (loss) return own.length > 0 ? undefined : this.#fail(field, loss.fault);
    // The type's name is left out, because it may be @inaccessible.
    return this.#fail(field, `A subgraph gave ${field.coordinate} a type that it cannot have.`);
  }

  #value(shape: Shape, value: unknown, field: ShapeField, isExplained: boolean): string | undefined {
    if (shape.kind === "constant") return shape.json;
    if (value === undefined || value === null) {
      if (!shape.nonNull) return "null";
      return isExplained
        ? undefined
        : this.#fail(field, `Cannot return null for non-nullable field ${field.coordinate}.`);
    }
    const isShared = typeof value === "object" && this.#shared.size > 0 && this.#shared.has(value);
    const json = isShared ? this.#sharedValue(shape, value, field) : this.#present(shape, value, field);
    return json === undefined && !shape.nonNull ? "null" : json;
  }

  #sharedValue(shape: Shape, value: unknown, field: ShapeField): string | undefined {
    const known = this.#written.get(value);
    if (known?.shape === shape) return known.json;
    const before = this.#reported.length;
    const json = this.#present(shape, value, field);
    if (json !== undefined && this.#reported.length === before) this.#written.set(value, { shape, json });
    return json;
  }

  #present(shape: Shape, value: unknown, field: ShapeField): string | undefined {
    switch (shape.kind) {
      case "String":
        return stringJson(value) ?? this.#misfit(field, "a String");
      case "ID":
        return idJson(value) ?? this.#misfit(field, "an ID");
      case "Int":
        return isInt(value) ? `${value}` : this.#misfit(field, "an Int");
      case "Float":
        return floatJson(value) ?? this.#misfit(field, "a Float");
      case "Boolean":
        return typeof value === "boolean" ? `${value}` : this.#misfit(field, "a Boolean");
      case "enum":
        return typeof value === "string" && shape.values.has(value)
          ? `"${value}"`
          : this.#misfit(field, "one of its enum's values");
      case "list":
        return Array.isArray(value) ? this.#list(shape.item, value, field) : this.#misfit(field, "a list");
      case "object":
        return isJsonObject(value) ? this.object(shape.fields, value, field) : this.#misfit(field, "an object");
      case "abstract":
        return isJsonObject(value) ? this.#abstract(shape, value, field) : this.#misfit(field, "an object");
      default:
        return anyJson(value);
    }
  }

  /** Reports the marks at one place. Returns whether a null there needs no error of its own. */
  #report(marks: Marks, key: Step, value: unknown, shape: Shape, field: ShapeField): boolean {
    if (shape.kind === "constant") return false;
    const own = ownMarks(marks, key);
    const losses = own.length === 0 && value === undefined ? (marks.get(key) ?? []) : [];
    const unheard = losses.filter(({ fault, isQuiet }) => !isQuiet && !this.#climbing.includes(fault));
    for (const { fault, rest } of [...own, ...unheard.slice(0, 1)]) {
      this.#reported.push({ fault, ...follow(shape, field, rest) });
    }
    return own.length + losses.length > 0;
  }

  /** The value is left out of the message, because it may be anything that the subgraph holds. */
  #misfit(field: ShapeField, expected: string): undefined {
    return this.#fail(field, `A subgraph gave ${field.coordinate} a value that is not ${expected}.`);
  }

  #fail(field: ShapeField, cause: Fault | string): undefined {
    const fault =
      typeof cause === "string" ? { message: cause, extensions: { code: "DOWNSTREAM_SERVICE_ERROR" } } : cause;
    this.#reported.push({ fault, field, steps: [] });
    return undefined;
  }
}
