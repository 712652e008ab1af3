import { type ConstDirectiveNode, type FieldDefinitionNode, Kind } from "graphql";
import { listOf } from "../../diagnostics/wording.js";
import { fieldSetOf, keysOf, namedTypeOf } from "../conflicts/subgraph-facts.js";
import { builtInScalars, directiveNode, nameNode, outputFieldsOf } from "../nodes.js";
import { applicationsOf, type Element, type SchemaIndex } from "../sdl/schema-index.js";
import type { Draft } from "./draft.js";
import { parseFieldSet, printFieldSet } from "./field-paths.js";
import type { Spot } from "./report.js";

type Steps = readonly string[];

export interface LinkedField {
  readonly type: string;
  readonly field: FieldDefinitionNode;
  /** The entity's values that its query takes. */
  readonly sources: readonly Steps[];
  readonly spot: Spot;
}

const includes = (paths: readonly Steps[], path: Steps) => paths.some((each) => each.join() === path.join());
const isExternal = (element: Element) => applicationsOf(element, "external").length > 0;

/** A type's fields as the subgraphs that resolve them write them. Where those differ, a nullable one wins. */
export function fieldsIn(index: SchemaIndex, type: string): Map<string, FieldDefinitionNode> {
  const rank = (element: Element) =>
    isExternal(element) ? 0 : "type" in element.node && element.node.type.kind === Kind.NON_NULL_TYPE ? 1 : 2;
  const ranked = index.members(type).toSorted((a, b) => rank(a) - rank(b));
  return new Map(ranked.flatMap(({ node }) => (node.kind === Kind.FIELD_DEFINITION ? [[node.name.value, node]] : [])));
}

/** The keys that the service gives a type, or else those of other subgraphs, resolvable ones first. */
export function keyPathsOf(draft: Draft, type: string, others: SchemaIndex): Steps[][] {
  const own = draft.types.get(type)?.directives?.filter(({ name }) => name.value === "key") ?? [];
  const foreign = keysOf(others, type).toSorted((a, b) => Number(b.resolvable) - Number(a.resolvable));
  const fieldSets = own.length > 0 ? own.map(fieldSetOf) : foreign.map(({ fields }) => fields);
  return fieldSets.map(parseFieldSet).filter((key) => key !== undefined);
}

/** Writes into a draft what it must say about other subgraphs' types. */
class Stubs {
  constructor(
    readonly draft: Draft,
    readonly others: SchemaIndex,
  ) {}

  extend(type: string, fields: readonly FieldDefinitionNode[], directives: readonly ConstDirectiveNode[] = []): void {
    const { types, extensions } = this.draft;
    const earlier = extensions.get(type) ?? (this.draft.ownName(type) ? undefined : types.get(type));
    const parts = {
      name: nameNode(type),
      directives: [...(earlier?.directives ?? []), ...directives],
      fields: [...(earlier && "interfaces" in earlier ? (earlier.fields ?? []) : []), ...fields],
      interfaces: [],
    };
    if (this.draft.ownName(type)) extensions.set(type, { kind: Kind.OBJECT_TYPE_EXTENSION, ...parts });
    else types.set(type, { kind: Kind.OBJECT_TYPE_DEFINITION, ...parts });
  }

  #field(type: string, name: string): FieldDefinitionNode | undefined {
    const { types, extensions } = this.draft;
    const fields = [...outputFieldsOf(types.get(type)), ...(extensions.get(type)?.fields ?? [])];
    return fields.find((field) => field.name.value === name);
  }

  /** Whether the service itself has each field along the way. */
  has(type: string, [step, ...rest]: Steps): boolean {
    if (step === undefined) return true;
    const field = this.draft.ownName(type) && outputFieldsOf(this.draft.types.get(type)).find(isCalled(step));
    return !!field && this.has(namedTypeOf(field.type), rest);
  }

  #copyLeaf(type: string): void {
    if (builtInScalars.has(type) || this.draft.types.has(type)) return;
    const names = new Set(this.others.members(type).map(({ node }) => node.name.value));
    const values = Array.from(names, (name) => ({ kind: Kind.ENUM_VALUE_DEFINITION, name: nameNode(name) }) as const);
    const name = nameNode(type);
    this.draft.types.set(
      type,
      values.length > 0
        ? { kind: Kind.ENUM_TYPE_DEFINITION, name, values }
        : { kind: Kind.SCALAR_TYPE_DEFINITION, name },
    );
  }

  /** Declares the fields along a path that the draft lacks, with the types that their owner gives them. */
  declare(type: string, [step, ...rest]: Steps, directives: readonly ConstDirectiveNode[], spot: Spot): void {
    if (step === undefined) {
      this.#copyLeaf(type);
      return;
    }
    const present = this.#field(type, step);
    const field = present ?? fieldsIn(this.others, type).get(step);
    if (!field) return;
    if (!present) {
      const position = this.draft.report.positionOf(spot);
      const name = { ...nameNode(step), ...position };
      const parameters = field.arguments?.map((each) => ({ ...each, description: undefined, directives: [] }));
      for (const parameter of parameters ?? []) this.#copyLeaf(namedTypeOf(parameter.type));
      const copy = { kind: field.kind, name, type: field.type, arguments: parameters, directives, ...position };
      this.extend(type, [copy]);
    }
    this.declare(namedTypeOf(field.type), rest, directives, spot);
  }
}

const isCalled = (name: string) => (field: FieldDefinitionNode) => field.name.value === name;

/**
 * A key tells the planner that the service can give all its fields of the type. Without a query in `entities` it cannot,
 * so the fields outside the key are left to the subgraphs that can.
 */
function leaveFieldsToOthers({ draft, others }: Stubs, type: string, key: readonly Steps[], spot: Spot): void {
  const node = draft.types.get(type);
  if (node?.kind !== Kind.OBJECT_TYPE_DEFINITION || !draft.ownName(type)) return;
  const inKey = ({ name }: FieldDefinitionNode) => key.some(([first]) => first === name.value);
  const canFetch = (element: Element) =>
    !isExternal(element) && keysOf(others, type, element.subgraph).some(({ resolvable }) => resolvable);
  const stranded = outputFieldsOf(node)
    .filter((field) => !inKey(field) && !others.all(`${type}.${field.name.value}`).some(canFetch))
    .map(({ name }) => name.value);
  if (stranded.length > 0) {
    const predicate = `makes the service's ${type} an entity, but nothing can fetch its ${listOf(stranded)} by key`;
    const help = `List ${draft.ownName(type)} under entities, or hide those fields. If it is another type, rename it.`;
    draft.report.add("ADAPT_LINK_INVALID", spot, predicate, help);
  }
  draft.types.set(type, { ...node, fields: node.fields?.filter(inKey) });
}

/** The planner may come by any key that a subgraph has, so there is only one, which serves as many links as can be. */
function adoptKey(stubs: Stubs, type: string, links: readonly LinkedField[], spot: Spot): readonly Steps[] {
  const { draft, others } = stubs;
  const served = (key: readonly Steps[]) => links.filter(({ sources }) => sources.every((each) => includes(key, each)));
  const score = (key: readonly Steps[]) =>
    served(key).length + (key.every((path) => stubs.has(type, path)) ? links.length + 1 : 0);
  const [key] = keyPathsOf(draft, type, others).toSorted((a, b) => score(b) - score(a));
  if (!key) return [];
  leaveFieldsToOthers(stubs, type, key, spot);
  const isInterface = others.all(type).some(({ node }) => node.kind === Kind.INTERFACE_TYPE_DEFINITION);
  const marks = [directiveNode("key", printFieldSet(key)), ...(isInterface ? [directiveNode("interfaceObject")] : [])];
  stubs.extend(type, [], marks);
  for (const path of key) stubs.declare(type, path, [], spot);
  return key;
}

/** Puts linked fields on their entities, each with a key, and with `@requires` for the values that the key lacks. */
export function attachLinks(draft: Draft, linked: readonly LinkedField[], others: SchemaIndex): void {
  const stubs = new Stubs(draft, others);
  // Keys come first, because a field that one entity's key holds cannot be external for another's link.
  const keys = new Map<string, readonly Steps[]>();
  for (const { type, spot } of linked) {
    if (keys.has(type) || draft.entities.has(type)) continue;
    const links = linked.filter((link) => link.type === type);
    keys.set(type, adoptKey(stubs, type, links, spot));
  }
  for (const { type, field, sources, spot } of linked) {
    const required = sources.filter((path) => !includes(keys.get(type) ?? [], path) && !stubs.has(type, path));
    for (const path of required) stubs.declare(type, path, [directiveNode("external")], spot);
    const requires = required.length > 0 ? [directiveNode("requires", printFieldSet(required.toSorted()))] : [];
    stubs.extend(type, [{ ...field, directives: [...(field.directives ?? []), ...requires] }]);
  }
}
