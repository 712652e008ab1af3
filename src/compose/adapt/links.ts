import { type FieldDefinitionNode, Kind } from "graphql";
import { sortedBy } from "../../diagnostics/order.js";
import type { LinkSettings } from "../config/adapt.js";
import { keysOf, namedTypeOf } from "../conflicts/subgraph-facts.js";
import { isRequired, nameNode, nullable } from "../nodes.js";
import { isRootName } from "../sdl/roots.js";
import type { SchemaIndex } from "../sdl/schema-index.js";
import { Binder, type Binding, findQuery, sourcesOf } from "./calls.js";
import type { Draft } from "./draft.js";
import { attachLinks, fieldsIn, keyPathsOf, type LinkedField } from "./entity-stub.js";
import { type EntityView, follow } from "./field-paths.js";
import type { Spot } from "./report.js";

/** The graph around a service. */
export interface Surroundings {
  /** The other subgraphs, before any links. */
  readonly others: SchemaIndex;
  /** False when some subgraph could not be read, so that a name which seems unknown may be in it. */
  readonly isComplete: boolean;
}

/** Another subgraph's entity of that name wins over the service's own type, which a prefix may have set apart. */
function targetOf(draft: Draft, written: string, spot: Spot, { others, isComplete }: Surroundings): string | undefined {
  const { report, rewriter } = draft;
  const isEntity = (type: string) => keysOf(others, type).length > 0 || draft.entities.has(type);
  if (keysOf(others, written).length > 0) return written;
  const renamed = rewriter.names.of(written);
  const type = draft.ownName(renamed) === written ? renamed : written;
  if (isEntity(type)) return type;
  const isShared = others.all(type).length > 0;
  const isRoot = isRootName(type) || rewriter.service.roots.has(draft.ownName(type) ?? "");
  if (!isShared && !isRoot && draft.types.get(type)?.kind === Kind.OBJECT_TYPE_DEFINITION) return type;
  if (!isComplete) return undefined;
  if (isShared || draft.types.has(type)) {
    const help = `Give ${type} a @key in its subgraph, or list it under entities if that is a plain service.`;
    return report.add("ADAPT_LINK_INVALID", spot, `adds a field to ${type}, which is not an entity`, help);
  }
  const known = [...others.members().map(({ coordinate }) => coordinate), ...draft.types.keys()].filter(isEntity);
  return report.unknown(spot, written, "which is no entity of the graph", known);
}

function wholeView(draft: Draft, type: string, others: SchemaIndex): EntityView {
  const own = draft.viewOf(type);
  return { ...own, fieldsOf: (name) => new Map([...own.fieldsOf(name), ...fieldsIn(others, name)]) };
}

/** Without `arguments`: the required arguments that are named as fields are, or else the entity's key. */
function inferred(binder: Binder, others: SchemaIndex, draft: Draft): Binding[] | undefined {
  const { view, query } = binder;
  const named = (query.node.arguments ?? []).filter(isRequired).flatMap((input) => {
    const path = follow(view.type, [input.name.value], view.fieldsOf);
    return path.fields.length > 0 ? [[input.name.value, input.name.value] as const] : [];
  });
  if (named.length > 0) return binder.explicit(Object.fromEntries(named));
  const [key] = keyPathsOf(draft, view.type, others);
  if (key) return binder.inferred(key.map((steps) => follow(view.type, steps, view.fieldsOf)));
  return binder.refuse("does not say what to pass", "Add arguments: { ARGUMENT: FIELD }.");
}

function fieldFor(draft: Draft, binder: Binder, name: string, bindings: readonly Binding[]): FieldDefinitionNode {
  const { rewriter, query, view, spot } = binder;
  const open = (query.node.arguments ?? []).filter((input) => bindings.every((binding) => binding.input !== input));
  const needed = open.filter(isRequired).map((input) => `${query.coordinate}(${input.name.value}:)`);
  const lost = [namedTypeOf(query.node.type), ...needed].find((coordinate) => rewriter.hidden.has(coordinate));
  if (lost) view.report.add("ADAPT_HIDES_REQUIRED", spot, `needs ${lost}, which is hidden`, "Do not hide it.");
  for (const { name: own } of open) {
    const renamed = rewriter.names.of(`${query.coordinate}(${own.value}:)`);
    if (renamed !== own.value) draft.members.set(`${view.type}.${name}(${renamed}:)`, own.value);
  }
  const field = rewriter.field({ ...query.node, arguments: open }, query.coordinate);
  const position = view.report.positionOf(spot);
  // Nullable, so that the service's failure costs this field and not the entity.
  return { ...field, ...position, name: { ...nameNode(name), ...position }, type: nullable(field.type) };
}

function linkFor(draft: Draft, written: string, entry: LinkSettings, around: Surroundings): LinkedField | undefined {
  const { report, rewriter } = draft;
  const spot = { path: ["links", written], isKey: true, subject: `The link ${written}`, coordinate: written };
  const [, owner, name] = /^(\w+)\.((?!__)[_A-Za-z]\w*)$/.exec(written) ?? [];
  const query = findQuery(rewriter, entry.query, spot, report);
  if (!owner || !name)
    return report.add("ADAPT_LINK_INVALID", spot, "names no field", "Write Type.field, such as Book.reviews.");
  const type = targetOf(draft, owner, spot, around);
  if (!type || !query) return undefined;

  const view = wholeView(draft, type, around.others);
  if (view.fieldsOf(type).get(name)?.name.value === name || draft.links.has(`${type}.${name}`))
    report.add("ADAPT_LINK_INVALID", spot, `adds a field that ${type} already has`, "Give the link another name.");
  const binder = new Binder(rewriter, view, query, spot);
  const bindings = entry.arguments ? binder.explicit(entry.arguments) : inferred(binder, around.others, draft);
  if (!bindings) return undefined;
  draft.links.set(`${type}.${name}`, binder.call(bindings));
  const sources = sourcesOf(bindings).map(({ steps }) => steps);
  return { type, spot, sources, field: fieldFor(draft, binder, name, bindings) };
}

/** Adds each field in `links` to its entity. */
export function addLinks(draft: Draft, around: Surroundings): void {
  const linked = Object.entries(draft.settings.links ?? {}).flatMap(
    ([written, entry]) => linkFor(draft, written, entry, around) ?? [],
  );
  attachLinks(
    draft,
    sortedBy(linked, ({ type, field }) => `${type}.${field.name.value}`),
    around.others,
  );
}
