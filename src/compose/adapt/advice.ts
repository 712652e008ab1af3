import type { Translation } from "../../artifact/translation.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { listOf } from "../../diagnostics/wording.js";
import { memberCoordinate } from "../nodes.js";
import { isRootName } from "../sdl/roots.js";
import { ownerName, parentCoordinate, type SchemaIndex } from "../sdl/schema-index.js";

interface Plain {
  readonly name: string;
  readonly translation: Translation;
}

/** A coordinate of the graph as `rename` and `hide` want it. */
function ownCoordinate(coordinate: string, translation: Translation): string {
  const parent = parentCoordinate(coordinate);
  if (!parent) return (Object.hasOwn(translation.types, coordinate) && translation.types[coordinate]) || coordinate;
  const name = translation.members[coordinate] ?? coordinate.replace(/^.*[.(]|:\)$/g, "");
  return memberCoordinate(ownCoordinate(parent, translation), name);
}

function fixFor({ code, coordinate = "" }: Diagnostic, { name, translation }: Plain, isAlone: boolean): string {
  const block = `the adapt block of ${name}`;
  const field = coordinate.replace(/\(.*/, "");
  if (Object.hasOwn(translation.links, field) && !isAlone) return `Give the link ${field} another name in ${block}.`;
  if (translation.namespaces.includes(field)) return `Choose another namespace in ${block}.`;
  if (!coordinate)
    return `Export the schema of ${name} again, or leave the faulty part out with hide in its adapt block.`;

  const [own, type] = [ownCoordinate(field, translation), ownCoordinate(ownerName(coordinate), translation)];
  if (isAlone && code !== "SATISFIABILITY_ERROR")
    return `Export the schema of ${name} again, or add hide: [${own}] to its adapt block.`;
  if (isRootName(ownerName(coordinate)))
    return `In ${block}, add rename: { ${own}: NEW_NAME }, a prefix or a namespace. Or hide the field there.`;
  const apart = `add rename: { ${type}: NEW_NAME } or a prefix to ${block}`;
  if (code === "SATISFIABILITY_ERROR")
    return `If the subgraphs mean different things by ${ownerName(coordinate)}, ${apart}. If it is one entity, each subgraph with fields of its own needs a key for it: under entities, for a plain service.`;
  return `To keep the types apart, ${apart}.${own === type ? "" : ` If they are one type, rename or hide ${own} there.`}`;
}

/** The composer's advice is to edit a schema. Where that is a plain service's, the fix lies in its `adapt` block. */
export function adviseOnPlainServices(diagnostic: Diagnostic, index: SchemaIndex): Diagnostic {
  const { code, coordinate = "", locations, severity, help = "" } = diagnostic;
  const located = new Set(locations.flatMap(({ subgraph }) => subgraph ?? []));
  const holders = code === "SATISFIABILITY_ERROR" ? index.sides(ownerName(coordinate)) : [];
  const involved = new Set([...located, ...holders.map(({ subgraph }) => subgraph)]);
  const plain = index.subgraphs.flatMap(({ name, translation }) =>
    translation && involved.has(name) ? [{ name, translation }] : [],
  );
  const culprit = plain.findLast(({ name }) => located.has(name)) ?? plain.at(-1);
  if (!culprit) return diagnostic;
  const fix = fixFor(diagnostic, culprit, involved.size === 1);
  if (severity !== "error") return { ...diagnostic, help: `Nothing needs to change if this is as you mean it. ${fix}` };
  if (code !== "INVALID_FIELD_SHARING") return { ...diagnostic, help: fix };

  const unshared = locations.filter(({ label }) => label).map(({ subgraph }) => subgraph);
  if (!plain.some(({ name }) => unshared.includes(name)))
    return { ...diagnostic, help: `${help.split("\n")[0]}\n${fix}` };
  return {
    ...diagnostic,
    message: `${coordinate} is defined by ${listOf([...located])}, and only one of them can answer it.`,
    locations: locations.map(({ label: _label, ...place }) => place),
    help: fix,
  };
}
