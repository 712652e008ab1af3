import { type ConstDirectiveNode, Kind, print } from "graphql";
import type { Lookup } from "../../artifact/translation.js";
import type { LookupSettings } from "../config/adapt.js";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { directiveNode, listDepth } from "../nodes.js";
import { Binder, findQuery, sourcesOf } from "./calls.js";
import type { Draft } from "./draft.js";
import { type FieldPath, pathText, printFieldSet, resolveFieldSet } from "./field-paths.js";
import { type Spot, valueAt } from "./report.js";

function lookupFor(binder: Binder, own: string, key: readonly FieldPath[], entry: LookupSettings): Lookup | undefined {
  const { rewriter, view, query, spot } = binder;
  const { type, name } = query.node;
  const refuse = (predicate: string, help: string) =>
    view.report.add("ADAPT_ENTITY_INVALID", valueAt(spot, "query"), `uses ${name.value}, which ${predicate}`, help);
  const returned = namedTypeOf(type);
  if (listDepth(type) > 1 || (returned !== own && !rewriter.service.subtypesOf(returned).includes(own)))
    return refuse(`returns ${print(type)}`, `Name a query that returns ${own}, or a list of it.`);

  const bindings = entry.arguments ? binder.explicit(entry.arguments) : binder.inferred(key);
  if (!bindings) return undefined;
  const [passed, wanted] = [sourcesOf(bindings).map(pathText), key.map(pathText)];
  const stray = passed.find((path) => !wanted.includes(path));
  const unused = wanted.find((path) => !passed.includes(path));
  if (stray || unused) {
    const predicate = stray ? `passes ${stray}, which is not in its key` : `does not pass ${unused}, a part of its key`;
    return binder.refuse(predicate, "Pass each field of the key, and no other.", valueAt(spot, "arguments"));
  }
  binder.requireFilled(query.coordinate, bindings);

  const [first, ...others] = bindings;
  const keyDepth = first && "path" in first ? Math.max(...first.path.fields.map((field) => listDepth(field.type))) : 0;
  const takesList = first !== undefined && others.length === 0 && listDepth(first.input.type) > keyDepth;
  if (takesList !== (listDepth(type) === 1)) {
    const predicate = takesList ? "takes a list but returns one value" : "returns a list but takes no list of keys";
    return refuse(predicate, `Name a query from one key to one ${own}, or from a list of keys to a list.`);
  }
  return { ...binder.call(bindings), takesList };
}

function addEntity(draft: Draft, written: string, entries: LookupSettings | LookupSettings[]): void {
  const { rewriter, report } = draft;
  const { service, names, hidden } = rewriter;
  const entity: Spot = { path: ["entities", written], isKey: true, subject: `The entity ${written}` };
  const own = names.find(written, [...service.types.keys()]);
  const type = own && names.of(own);
  const node = draft.types.get(type ?? "");
  const isUsable = own && type && node?.kind === Kind.OBJECT_TYPE_DEFINITION && !service.roots.has(own);
  if (!own) report.unknown(entity, written, "which is no type of the service", service.types.keys());
  else if (hidden.has(own)) report.add("ADAPT_HIDES_REQUIRED", entity, "is hidden", "Do not hide it.");
  else if (!isUsable) {
    const help = "List each object type that should be an entity. Several may share one query.";
    report.add("ADAPT_ENTITY_INVALID", entity, "is not an ordinary object type", help);
  }

  const keys: ConstDirectiveNode[] = [];
  const lookups: Lookup[] = [];
  for (const [index, entry] of [entries].flat().entries()) {
    const spot = Array.isArray(entries) ? valueAt(entity, index) : entity;
    const query = findQuery(rewriter, entry.query, spot, report);
    if (!isUsable) continue;
    const view = draft.viewOf(type);
    const key = resolveFieldSet(view, [entry.key].flat().join(" "), valueAt(spot, "key"));
    if (!key) continue;
    const fields = printFieldSet(key.map(({ steps }) => steps));
    keys.push({ ...directiveNode("key", fields), ...report.positionOf(valueAt(spot, "key")) });
    const lookup = query && lookupFor(new Binder(rewriter, view, query, spot), own, key, entry);
    if (lookup) lookups.push(lookup);
  }
  if (!isUsable) return;
  draft.types.set(type, { ...node, directives: [...keys, ...(node.directives ?? [])] });
  draft.entities.set(type, lookups);
}

/** Gives each type in `entities` its keys, and a way to fetch it by each. */
export function addEntities(draft: Draft): void {
  for (const [written, entries] of Object.entries(draft.settings.entities ?? {})) addEntity(draft, written, entries);
}
