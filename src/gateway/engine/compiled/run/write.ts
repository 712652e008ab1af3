import type { GraphQLFormattedError } from "graphql";
import { stringifyExact } from "../../../exact-json.js";
import { isJsonObject, type JsonObject } from "../../../json.js";
import type { AbstractShape, Deferrals, Shape, ShapeField } from "../plan.js";
import { type Fault, type Faults, ITSELF, type Mark, type Marks, type Step } from "./faults.js";
import { JsonBytes } from "./json-bytes.js";
import { anyJson, floatJson, idJson, isInt, stringJson } from "./leaves.js";

interface Reported {
  readonly fault: Fault;
  readonly field: ShapeField | undefined;
  /** From the end. Each level adds its step as the writer comes back up, so a response without errors keeps no path. */
  readonly steps: Step[];
}

const ownMarks = (marks: Marks, key: Step): Mark[] => (marks.get(key) ?? []).filter(({ isLoss }) => !isLoss);

const withDeferred = (fields: readonly ShapeField[], deferrals: Deferrals | undefined): ShapeField[] => [
  ...fields,
  ...(deferrals?.get(fields) ?? []).flatMap((deferral) => withDeferred(deferral.fields, deferrals)),
];

/** The client's path for the keys below a null, as far as the client selected them. */
function follow(
  shape: Shape,
  field: ShapeField,
  keys: readonly Step[],
  deferrals: Deferrals | undefined,
): Omit<Reported, "fault"> {
  const [key, ...rest] = keys;
  const variants =
    shape.kind === "object" ? [shape.fields] : shape.kind === "abstract" ? [...shape.variants.values()] : [];
  const inner = variants
    .flatMap((fields) => withDeferred(fields, deferrals))
    .find((candidate) => candidate.key === key);
  const below = inner
    ? follow(inner.shape, inner, rest, deferrals)
    : shape.kind === "list" && typeof key === "number" && follow(shape.item, field, rest, deferrals);
  if (!below) return { field, steps: [] };
  below.steps.push(inner?.name ?? key ?? ITSELF);
  return below;
}

/** The fields that apply to an object of an abstract type. */
export function variantOf({ variants, untyped }: AbstractShape, object: JsonObject): readonly ShapeField[] | undefined {
  const type = object.__typename;
  const named = typeof type === "string" ? variants.get(type) : undefined;
  return named ?? (untyped && (type ?? untyped.name) === untyped.name ? untyped.fields : undefined);
}

const denial: Fault = { message: "Unauthorized field or type.", extensions: { code: "UNAUTHORIZED_FIELD_OR_TYPE" } };

const [OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST, COMMA] = [0x7b, 0x7d, 0x5b, 0x5d, 0x2c];

/** Checks merged data against the response's shape and writes it as JSON, in one pass. `false` is a null that climbs. */
export class ResponseWriter {
  readonly #out = new JsonBytes();
  readonly #faults: Faults;
  /** Values that stand at several positions. */
  readonly #shared: ReadonlySet<unknown>;
  /** Where each of those was first written. */
  readonly #written = new Map<unknown, { readonly shape: Shape; readonly start: number; readonly end: number }>();
  readonly #reported: Reported[] = [];
  /** The errors that make an enclosing object null. What else they cost inside it needs no entry. */
  #climbing: readonly Fault[] = [];
  readonly #deferrals: Deferrals | undefined;

  constructor(faults: Faults, shared: ReadonlySet<unknown>, deferrals?: Deferrals) {
    this.#deferrals = deferrals;
    this.#faults = faults;
    this.#shared = shared;
  }

  response(fields: readonly ShapeField[], data: JsonObject): Buffer {
    const out = this.#out;
    out.ascii('{"data":');
    const start = out.length;
    if (!this.object(fields, data, undefined)) this.#nullFrom(start);

    const placed = this.#errorsBelow([]);
    const { unplaced } = this.#faults;
    if (placed.length + unplaced.size > 0) out.json(`,"errors":${stringifyExact([...unplaced, ...placed])}`);
    out.byte(CLOSE_OBJECT);
    return out.finish();
  }

  /** Some fields of the object at a path. A null climbs no further than to them. */
  fragment(
    fields: readonly ShapeField[],
    object: JsonObject,
    path: readonly Step[],
  ): { json: string; errors: GraphQLFormattedError[] } {
    if (!this.object(fields, object, undefined)) this.#nullFrom(0);
    return { json: this.#out.finish().toString(), errors: this.#errorsBelow(path) };
  }

  #errorsBelow(path: readonly Step[]): GraphQLFormattedError[] {
    return this.#reported.map(({ fault: { message, extensions }, field, steps }) => ({
      message,
      locations: field?.location && [field.location],
      path: path.length + steps.length > 0 ? [...path, ...steps.reverse()] : undefined,
      extensions,
    }));
  }

  object(fields: readonly ShapeField[], object: JsonObject, parent: ShapeField | undefined): boolean {
    const out = this.#out;
    const reported = this.#reported;
    const marks = this.#faults.on(object);
    const outer = this.#climbing;
    if (marks) this.#enterMarked(marks, fields, object, parent);

    let isWhole = true;
    out.byte(OPEN_OBJECT);
    for (const field of fields) {
      const value = object[field.key];
      const before = reported.length;
      const isExplained = marks !== undefined && this.#report(marks, field.key, value, field.shape, field);
      out.ascii(field.label);
      // The other fields are still visited, because their errors have happened too.
      if (!this.#value(field.shape, value, field, isExplained)) isWhole = false;
      for (let index = before; index < reported.length; index += 1) reported[index]?.steps.push(field.name);
    }
    out.byte(CLOSE_OBJECT);
    this.#climbing = outer;
    return isWhole;
  }

  #enterMarked(marks: Marks, fields: readonly ShapeField[], object: JsonObject, parent: ShapeField | undefined): void {
    for (const { fault } of marks.get(ITSELF) ?? []) this.#reported.push({ fault, field: parent, steps: [] });
    const fatal = fields.filter(({ key, shape }) => shape.nonNull && object[key] === undefined);
    this.#climbing = [...this.#climbing, ...fatal.flatMap(({ key }) => ownMarks(marks, key)).map(({ fault }) => fault)];
  }

  #list(item: Shape, list: readonly unknown[], field: ShapeField): boolean {
    const out = this.#out;
    const reported = this.#reported;
    const marks = this.#faults.on(list);
    let isWhole = true;
    out.byte(OPEN_LIST);
    for (let position = 0; position < list.length; position += 1) {
      const before = reported.length;
      const isExplained = marks !== undefined && this.#report(marks, position, list[position], item, field);
      if (position > 0) out.byte(COMMA);
      if (!this.#value(item, list[position], field, isExplained)) isWhole = false;
      for (let index = before; index < reported.length; index += 1) reported[index]?.steps.push(position);
    }
    out.byte(CLOSE_LIST);
    return isWhole;
  }

  #abstract(shape: Shape & AbstractShape, object: JsonObject, field: ShapeField): boolean {
    const fields = variantOf(shape, object);
    return fields ? this.object(fields, object, field) : this.#failUntyped(shape, object, field);
  }

  /** The fetch that was to name the type may have failed, perhaps at one of the object's fields. */
  #failUntyped(shape: Shape, object: JsonObject, field: ShapeField): false {
    const marks: Marks = this.#faults.on(object) ?? new Map();
    const own = [...marks.keys()].flatMap((key) => ownMarks(marks, key).map((mark) => ({ key, ...mark })));
    for (const { key, fault, rest } of own)
      this.#reported.push({ fault, ...follow(shape, field, [key, ...rest], this.#deferrals) });
    const [loss] = marks.get("__typename") ?? [];
    if (loss) return own.length === 0 && this.#fail(field, loss.fault);
    // The type's name is left out, because it may be @inaccessible.
    return this.#fail(field, `A subgraph gave ${field.coordinate} a type that it cannot have.`);
  }

  #value(shape: Shape, value: unknown, field: ShapeField, isExplained: boolean): boolean {
    if (shape.kind === "constant") return this.#json(shape.json);
    const start = this.#out.length;
    if (shape.kind === "denied") return this.#fail(field, denial) || (!shape.nonNull && this.#nullFrom(start));
    if (value === undefined || value === null) {
      if (!shape.nonNull) return this.#nullFrom(start);
      return !isExplained && this.#fail(field, `Cannot return null for non-nullable field ${field.coordinate}.`);
    }
    const isShared = typeof value === "object" && this.#shared.size > 0 && this.#shared.has(value);
    const isWritten = isShared ? this.#sharedValue(shape, value, field) : this.#present(shape, value, field);
    return isWritten || (!shape.nonNull && this.#nullFrom(start));
  }

  #sharedValue(shape: Shape, value: unknown, field: ShapeField): boolean {
    const known = this.#written.get(value);
    if (known?.shape === shape) {
      this.#out.repeat(known.start, known.end);
      return true;
    }
    const [start, before] = [this.#out.length, this.#reported.length];
    const isWritten = this.#present(shape, value, field);
    if (isWritten && this.#reported.length === before)
      this.#written.set(value, { shape, start, end: this.#out.length });
    return isWritten;
  }

  #present(shape: Shape, value: unknown, field: ShapeField): boolean {
    switch (shape.kind) {
      case "String":
        return this.#plain(value) || this.#json(stringJson(value)) || this.#misfit(field, "a String");
      case "ID":
        return this.#plain(value) || this.#json(idJson(value)) || this.#misfit(field, "an ID");
      case "Int":
        return isInt(value) ? this.#ascii(`${value}`) : this.#misfit(field, "an Int");
      case "Float":
        return this.#ascii(floatJson(value)) || this.#misfit(field, "a Float");
      case "Boolean":
        return typeof value === "boolean" ? this.#ascii(value ? "true" : "false") : this.#misfit(field, "a Boolean");
      case "enum":
        return (
          (typeof value === "string" && shape.values.has(value) && this.#plain(value)) ||
          this.#misfit(field, "one of its enum's values")
        );
      case "list":
        return Array.isArray(value) ? this.#list(shape.item, value, field) : this.#misfit(field, "a list");
      case "object":
        return isJsonObject(value) ? this.object(shape.fields, value, field) : this.#misfit(field, "an object");
      case "abstract":
        return isJsonObject(value) ? this.#abstract(shape, value, field) : this.#misfit(field, "an object");
      default:
        return this.#plain(value) || this.#json(anyJson(value));
    }
  }

  #plain(value: unknown): boolean {
    return typeof value === "string" && this.#out.plainString(value);
  }

  #ascii(text: string | undefined): boolean {
    if (text !== undefined) this.#out.ascii(text);
    return text !== undefined;
  }

  #json(text: string | undefined): boolean {
    if (text !== undefined) this.#out.json(text);
    return text !== undefined;
  }

  /** Writes null in place of all that came after `start`. */
  #nullFrom(start: number): boolean {
    if (this.#out.length > start) this.#written.clear();
    this.#out.length = start;
    return this.#ascii("null");
  }

  /** Reports the marks at one place. Returns whether a null there needs no error of its own. */
  #report(marks: Marks, key: Step, value: unknown, shape: Shape, field: ShapeField): boolean {
    if (shape.kind === "constant" || shape.kind === "denied") return false;
    const own = ownMarks(marks, key);
    const losses = own.length === 0 && value === undefined ? (marks.get(key) ?? []) : [];
    const unheard = losses.filter(({ fault, isQuiet }) => !isQuiet && !this.#climbing.includes(fault));
    for (const { fault, rest } of [...own, ...unheard.slice(0, 1)]) {
      this.#reported.push({ fault, ...follow(shape, field, rest, this.#deferrals) });
    }
    return own.length + losses.length > 0;
  }

  /** The value is left out of the message, because it may be anything that the subgraph holds. */
  #misfit(field: ShapeField, expected: string): false {
    return this.#fail(field, `A subgraph gave ${field.coordinate} a value that is not ${expected}.`);
  }

  #fail(field: ShapeField, cause: Fault | string): false {
    const fault =
      typeof cause === "string" ? { message: cause, extensions: { code: "DOWNSTREAM_SERVICE_ERROR" } } : cause;
    this.#reported.push({ fault, field, steps: [] });
    return false;
  }
}
