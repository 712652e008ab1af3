import { type FieldDefinitionNode, type InputValueDefinitionNode, Kind, print } from "graphql";
import type { Call } from "../../artifact/translation.js";
import { sortedBy } from "../../diagnostics/order.js";
import { listOf } from "../../diagnostics/wording.js";
import type { ArgumentSources } from "../config/adapt.js";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { builtInScalars, isRequired, listDepth, memberCoordinate, membersOf, outputFieldsOf } from "../nodes.js";
import { type EntityView, type FieldPath, pathText, resolveFieldSet } from "./field-paths.js";
import { keyAt, type Report, type Spot, valueAt } from "./report.js";
import type { Rewriter } from "./rewrite.js";

export interface Query {
  readonly coordinate: string;
  readonly node: FieldDefinitionNode;
}

/** An argument or input field, and the entity's value for it. */
interface Fill {
  readonly input: InputValueDefinitionNode;
  readonly path: FieldPath;
}

/** An argument with its one value, or with the fields of its input object. */
export type Binding = Fill | { readonly input: InputValueDefinitionNode; readonly fills: readonly Fill[] };

const fillsOf = (binding: Binding): readonly Fill[] => ("fills" in binding ? binding.fills : [binding]);
export const sourcesOf = (bindings: readonly Binding[]): FieldPath[] =>
  bindings.flatMap(fillsOf).map(({ path }) => path);

/** For each built-in type of an input, the built-in types of field whose values it takes. */
const accepted: Readonly<Record<string, readonly string[]>> = {
  ID: ["ID", "String", "Int"],
  String: ["String", "ID"],
  Int: ["Int"],
  Float: ["Float", "Int"],
  Boolean: ["Boolean"],
};

/** A hidden query counts too. */
export function findQuery(
  { service, names }: Rewriter,
  written: string,
  spot: Spot,
  report: Report,
): Query | undefined {
  const root = service.rootName("Query") ?? "Query";
  const queries = outputFieldsOf(service.types.get(root)).map(({ name }) => name.value);
  const name = written.replace(new RegExp(`^(${root}|Query)\\.`), "");
  const coordinate = names.find(
    name,
    queries.map((each) => `${root}.${each}`),
  );
  const node = service.elements.get(coordinate ?? "");
  if (coordinate && node?.kind === Kind.FIELD_DEFINITION) return { coordinate, node };
  return report.unknown(valueAt(spot, "query"), written, "which is no query of the service", queries);
}

/** Fits an entity's fields to the arguments of one query. */
export class Binder {
  constructor(
    readonly rewriter: Rewriter,
    readonly view: EntityView,
    readonly query: Query,
    readonly spot: Spot,
  ) {}

  refuse(predicate: string, help: string, spot = this.spot): undefined {
    return this.view.report.add("ADAPT_ARGUMENT_INVALID", spot, predicate, help);
  }

  #inputsOf(parent: string): InputValueDefinitionNode[] {
    const members = membersOf(this.rewriter.service.elements.get(parent));
    return members.filter((member) => member.kind === Kind.INPUT_VALUE_DEFINITION);
  }

  #input(parent: string, written: string, spot: Spot): InputValueDefinitionNode | undefined {
    const inputs = this.#inputsOf(parent);
    const own = inputs.map(({ name }) => name.value);
    const coordinates = own.map((name) => memberCoordinate(parent, name));
    const found = inputs[coordinates.indexOf(this.rewriter.names.find(written, coordinates) ?? "")];
    return found ?? this.view.report.unknown(spot, written, `which ${parent} does not take`, own);
  }

  #fill(input: InputValueDefinitionNode | undefined, text: string, spot: Spot): Fill | undefined {
    const [path, ...more] = resolveFieldSet(this.view, text, spot) ?? [];
    if (more.length > 0) return this.refuse(`gives one input several fields, "${text}"`, "Name one field.", spot);
    return input && path && { input, path };
  }

  /** The bindings that `arguments` spells out. */
  explicit(sources: ArgumentSources): Binding[] | undefined {
    const bindings = Object.entries(sources).map(([name, source]): Binding | undefined => {
      const spot = valueAt(this.spot, "arguments", name);
      const input = this.#input(this.query.coordinate, name, keyAt(spot));
      if (typeof source === "string") return this.#fill(input, source, spot);
      const fills = Object.entries(source).map(([field, text]) =>
        this.#fill(
          input && this.#input(namedTypeOf(input.type), field, keyAt(spot, field)),
          text,
          valueAt(spot, field),
        ),
      );
      return input && fills.every((fill) => fill !== undefined) ? { input, fills } : undefined;
    });
    return bindings.every((binding) => binding !== undefined) ? bindings : undefined;
  }

  /** `shop.id` goes to `shopId` or `shop_id`, or else to `id` or `shop`. One field also goes to the only choice. */
  #byName(inputs: readonly InputValueDefinitionNode[], key: readonly FieldPath[]): Fill[] | undefined {
    const plain = (name = "") => name.replaceAll("_", "").toLowerCase();
    const free = new Set(inputs.filter(({ type }) => this.#inputsOf(namedTypeOf(type)).length === 0));
    const fills = sortedBy(key, ({ steps }) => String(steps.length)).map((path) => {
      const whole = [path.written.join(""), path.steps.join("")];
      const wanted = [...whole, path.written.at(-1), path.written[0], ...whole.map((name) => `${name}s`)].map(plain);
      const [input] = wanted.flatMap((name) => [...free].filter((each) => plain(each.name.value) === name));
      if (input) free.delete(input);
      return input && { input, path };
    });
    return fills.every((fill) => fill !== undefined) ? fills : undefined;
  }

  /** The bindings for a key, when `arguments` is not given. */
  inferred(key: readonly FieldPath[]): Binding[] | undefined {
    const onlyOf = (inputs: readonly InputValueDefinitionNode[]) => {
      const required = inputs.filter(isRequired);
      const choices = required.length > 0 ? required : inputs;
      return choices.length === 1 ? choices[0] : undefined;
    };
    const match = (inputs: readonly InputValueDefinitionNode[]): Fill[] | undefined => {
      const [input, path] = [onlyOf(inputs), key.length === 1 ? key[0] : undefined];
      const isLeaf = input && this.#inputsOf(namedTypeOf(input.type)).length === 0;
      const only = isLeaf && path ? [{ input, path }] : undefined;
      return (input && isRequired(input) ? only : undefined) ?? this.#byName(inputs, key) ?? only;
    };
    const inputs = this.#inputsOf(this.query.coordinate);
    const direct = match(inputs);
    if (direct) return direct;
    const input = onlyOf(inputs);
    const fills = input && match(this.#inputsOf(namedTypeOf(input.type)));
    if (input && fills) return [{ input, fills }];
    const example = key.map((path) => `ARGUMENT: ${pathText(path)}`).join(", ");
    const takes = listOf(inputs.map(({ name }) => name.value)) || "no argument";
    return this.refuse(
      `cannot tell how to pass ${listOf(key.map(pathText))} to ${this.query.node.name.value}, which takes ${takes}`,
      `Add arguments: { ${example} }, or name another query.`,
    );
  }

  #fits({ input, path }: Fill): boolean {
    const field = path.fields.at(-1)?.type;
    if (!field || listDepth(field) > listDepth(input.type)) return false;
    const own = namedTypeOf(input.type);
    const [wanted, given] = [this.rewriter.names.of(own), namedTypeOf(field)];
    const kind = this.rewriter.service.types.get(own)?.kind;
    if (kind === Kind.INPUT_OBJECT_TYPE_DEFINITION) return false;
    if (kind === Kind.ENUM_TYPE_DEFINITION) return !builtInScalars.has(given) || given === "String";
    // Nothing says what a custom scalar holds.
    return !builtInScalars.has(wanted) || !builtInScalars.has(given) || !!accepted[wanted]?.includes(given);
  }

  /** Reports each required input of `parent` that nothing fills. */
  requireFilled(parent: string, filled: readonly Pick<Fill, "input">[]): void {
    for (const input of this.#inputsOf(parent).filter(isRequired)) {
      if (filled.some((each) => each.input === input)) continue;
      const predicate = `gives no value for ${memberCoordinate(parent, input.name.value)}, which is required`;
      this.refuse(predicate, "Say in arguments which field fills it, or name another query.");
    }
  }

  /** The call as the artifact stores it. Reports each value that its input cannot take. */
  call(bindings: readonly Binding[]): Call {
    for (const binding of bindings) {
      if ("fills" in binding) this.requireFilled(namedTypeOf(binding.input.type), binding.fills);
      for (const { input, path } of fillsOf(binding).filter((fill) => !this.#fits(fill))) {
        const given = path.fields.map(({ type }) => print(type)).at(-1);
        this.refuse(
          `passes ${this.view.type}.${pathText(path)}, which is ${given}, to ${input.name.value}, which takes ${print(input.type)}`,
          "Name a field of that type. For an input object, write a mapping from its fields to the entity's.",
          valueAt(this.spot, "arguments", binding.input.name.value),
        );
      }
    }
    const from = (binding: Binding) =>
      "fills" in binding
        ? Object.fromEntries(binding.fills.map(({ input, path }) => [input.name.value, [...path.steps]]))
        : [...binding.path.steps];
    return {
      query: this.query.node.name.value,
      arguments: sortedBy(bindings, ({ input }) => input.name.value).map((binding) => ({
        name: binding.input.name.value,
        type: print(binding.input.type),
        from: from(binding),
      })),
    };
  }
}
