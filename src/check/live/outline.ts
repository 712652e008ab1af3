import { type ASTNode, type ConstDirectiveNode, Kind, print, specifiedScalarTypes } from "graphql";
import { withoutFederationDefinitions } from "../../compose/sdl/federation-definitions.js";
import { type Links, readLinks } from "../../compose/sdl/links.js";
import type { ParsedSubgraph } from "../../compose/sdl/parse-subgraph.js";
import { isRootName, rootRenames } from "../../compose/sdl/roots.js";
import { type Element, ownerName, SchemaIndex } from "../../compose/sdl/schema-index.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import { defaultText, directiveText, fieldSetText } from "./canonical.js";

/** One thing that holds for an element. Two sides' traits in the same slot should have the same text. */
interface Trait {
  readonly slot: string;
  /** Follows "has", such as `the type Int`. */
  readonly text: string;
  readonly node: ASTNode;
}

export interface Entry {
  readonly parent: string | undefined;
  readonly node: ASTNode | undefined;
  readonly traits: Map<string, Trait>;
}

/** What a subgraph's SDL means, by coordinate, with nothing of how it is written. */
export interface Outline {
  readonly entries: ReadonlyMap<string, Entry>;
  locate(node: ASTNode | undefined): Location | undefined;
}

const repeatable: ReadonlySet<string> = new Set(["tag", "context", "cacheTag", "composeDirective"]);
const builtInScalars: ReadonlySet<string> = new Set(specifiedScalarTypes.map(({ name }) => name));
const inOperations = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/;

function directiveTraits(directives: readonly ConstDirectiveNode[] | undefined, links: Links): Trait[] {
  return (directives ?? []).flatMap((node) => {
    const written = node.name.value;
    const name = written === "deprecated" || written === "oneOf" ? written : links.meaningOf(written);
    if (!name || name === "extends") return [];
    const text = directiveText(name, node);
    return [
      { slot: name === "key" ? `@key ${fieldSetText(node)}` : repeatable.has(name) ? text : `@${name}`, text, node },
    ];
  });
}

/** On a type, these two only stand for the same directive on each field of that block. */
const isForFields = ({ slot }: Trait) => slot === "@shareable" || slot === "@external";

function* traitsOf(
  { node, parent }: Element,
  index: SchemaIndex,
  links: Links,
  roots: ReadonlyMap<string, string>,
): Iterable<Trait> {
  const trait = (slot: string, text = slot, at: ASTNode = node): Trait => ({ slot, text, node: at });
  if (node.kind === Kind.DIRECTIVE_DEFINITION) {
    if (node.repeatable) yield trait("the keyword repeatable");
    for (const { value } of node.locations) yield trait(`the location ${value}`);
    return;
  }
  if (!parent)
    yield trait("kind", `the kind ${node.kind.replace(/(Object(?<=InputObject))?Type\w+$/, "").toLowerCase()}`);
  if ("type" in node)
    yield trait("type", `the type ${print(node.type).replace(/\w+/, (name) => roots.get(name) ?? name)}`);
  if (node.kind === Kind.INPUT_VALUE_DEFINITION && node.defaultValue) {
    yield trait("default", `the default ${defaultText(node.defaultValue, node.type, index)}`);
  }
  const [role, names] =
    "types" in node ? ["member", node.types] : ["interface", "interfaces" in node ? node.interfaces : []];
  for (const each of names ?? []) yield trait(`the ${role} ${each.name.value}`, undefined, each);

  yield* directiveTraits(node.directives, links).filter((each) => parent || !isForFields(each));
  if (node.kind === Kind.FIELD_DEFINITION && parent && "directives" in parent.node) {
    yield* directiveTraits(parent.node.directives, links).filter(isForFields);
  }
}

/** Servers leave out schema directives of their own accord, and print a root type that only federation fills. */
function isCompared(coordinate: string, index: SchemaIndex): boolean {
  const owner = ownerName(coordinate);
  const node = index.all(owner)[0]?.node;
  if (node?.kind === Kind.DIRECTIVE_DEFINITION) return node.locations.some(({ value }) => inOperations.test(value));
  if (isRootName(owner)) return index.members(owner).length > 0;
  return !builtInScalars.has(owner) && !/^(link|federation)__|^_?FieldSet$/.test(owner);
}

/** `assumed` names the directives of a server that prints them without the `@link` that imports them. */
export function outlineOf(subgraph: ParsedSubgraph, assumed?: Links): Outline {
  const document = withoutFederationDefinitions(subgraph.document);
  const index = new SchemaIndex([{ ...subgraph, document }]);
  const own = readLinks(document);
  const links =
    own.federation || !assumed
      ? own
      : { ...own, meaningOf: (name: string) => own.meaningOf(name) ?? assumed.meaningOf(name) };
  const roots = rootRenames(document);

  const entries = new Map<string, Entry>();
  const add = (coordinate: string, place: Omit<Entry, "traits">, traits: Iterable<Trait>) => {
    const entry = entries.get(coordinate) ?? { ...place, traits: new Map<string, Trait>() };
    entries.set(coordinate, entry);
    for (const trait of traits) entry.traits.set(trait.slot, trait);
  };
  const onSchema = document.definitions.flatMap((node) =>
    node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION ? (node.directives ?? []) : [],
  );
  add("schema", { parent: undefined, node: own.federation }, directiveTraits(onSchema, links));
  for (const element of index.elements().filter(({ coordinate }) => isCompared(coordinate, index))) {
    add(
      element.coordinate,
      { parent: element.parent?.coordinate, node: element.node },
      traitsOf(element, index, links, roots),
    );
  }
  return { entries, locate: (node) => node && index.locate(node) };
}
