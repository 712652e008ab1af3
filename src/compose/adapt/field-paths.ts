import { type FieldDefinitionNode, Kind, parse, type SelectionSetNode } from "graphql";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { isRequired, listDepth } from "../nodes.js";
import type { Report, Spot } from "./report.js";

/** The way from an entity to a value, by the graph's names. */
export interface FieldPath {
  readonly steps: readonly string[];
  readonly fields: readonly FieldDefinitionNode[];
  readonly written: readonly string[];
}

/** A type's fields, under each name that the user may call them. */
export type FieldsOf = (type: string) => ReadonlyMap<string, FieldDefinitionNode>;

export const pathText = ({ steps }: FieldPath): string => steps.join(".");

function leavesOf({ selections }: SelectionSetNode): string[][] {
  return selections.flatMap((node) => {
    if (node.kind !== Kind.FIELD || node.alias || node.arguments?.length || node.directives?.length) return [[]];
    if (!node.selectionSet) return [[node.name.value]];
    return leavesOf(node.selectionSet).map((rest) => (rest.length > 0 ? [node.name.value, ...rest] : []));
  });
}

/** The names that lead to each value in `sku shop { id }` or `sku shop.id`. Undefined for any other syntax. */
export function parseFieldSet(text: string): string[][] | undefined {
  const nested = text.replace(/\w+(\.\w+)+/g, (path) =>
    path.split(".").reduceRight((rest, step) => `${step}{${rest}}`),
  );
  try {
    const [operation, ...others] = parse(/^\s*\{/.test(nested) ? nested : `{${nested}}`).definitions;
    const leaves = operation?.kind === Kind.OPERATION_DEFINITION ? leavesOf(operation.selectionSet) : [[]];
    return others.length === 0 && leaves.every(({ length }) => length > 0) ? leaves : undefined;
  } catch {
    return undefined;
  }
}

export function printFieldSet(paths: readonly (readonly string[])[]): string {
  const heads = new Set(paths.flatMap(([head]) => head ?? []));
  return Array.from(heads, (head) => {
    const inner = printFieldSet(paths.filter(([first]) => first === head).map((path) => path.slice(1)));
    return inner ? `${head} { ${inner} }` : head;
  }).join(" ");
}

/** The fields along `written`, as far as they exist. */
export function follow(type: string, written: readonly string[], fieldsOf: FieldsOf): FieldPath {
  const fields: FieldDefinitionNode[] = [];
  for (const step of written) {
    const last = fields.at(-1);
    const field = fieldsOf(last ? namedTypeOf(last.type) : type).get(step);
    if (!field) break;
    fields.push(field);
  }
  return { steps: fields.map(({ name }) => name.value), fields, written };
}

/** An entity, as the entries of one `adapt` block see it. */
export interface EntityView {
  readonly type: string;
  readonly fieldsOf: FieldsOf;
  readonly report: Report;
  /** Whether `hide` removed the field. */
  isHidden(type: string, field: string): boolean;
}

function resolve(view: EntityView, written: readonly string[], spot: Spot): FieldPath | undefined {
  const { type, fieldsOf, report } = view;
  const path = follow(type, written, fieldsOf);
  const last = path.fields.at(-1);
  const reached = last ? namedTypeOf(last.type) : type;
  const missing = written[path.fields.length];
  const refuse = (why: string, help: string) =>
    report.add("ADAPT_ARGUMENT_INVALID", spot, `names ${written.join(".")}, which ${why}`, help);
  if (missing !== undefined && view.isHidden(reached, missing))
    return report.add("ADAPT_HIDES_REQUIRED", spot, `needs ${reached}.${missing}, which is hidden`, "Do not hide it.");
  if (missing !== undefined)
    return report.unknown(spot, missing, `which is no field of ${reached}`, fieldsOf(reached).keys());
  const [inner] = fieldsOf(reached).keys();
  if (inner) return refuse("is an object", `Name a field inside it, such as ${[...written, inner].join(".")}.`);
  if (path.fields.some((field) => field.arguments?.some(isRequired)))
    return refuse("needs arguments", "Name a field that needs none.");
  if (path.fields.slice(0, -1).some((field) => listDepth(field.type) > 0))
    return refuse("lies inside a list", "Name a field that has one value for each entity.");
  return path;
}

/** The values that a field set names. Undefined when any is at fault, which is then reported. */
export function resolveFieldSet(view: EntityView, text: string, spot: Spot): FieldPath[] | undefined {
  const leaves = parseFieldSet(text);
  const help = "Write field names, as in `isbn`, `sku shop { id }` or `shop.id`.";
  if (!leaves) return view.report.add("ADAPT_ARGUMENT_INVALID", spot, `has "${text}" where fields are due`, help);
  const paths = leaves.map((leaf) => resolve(view, leaf, spot));
  return paths.every((path) => path !== undefined) ? paths : undefined;
}
