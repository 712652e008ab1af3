import { type DocumentNode, isTypeDefinitionNode, isTypeExtensionNode, visit } from "graphql";
import { rootRenames } from "../../compose/sdl/roots.js";

/** What a schema file says about which other files it belongs with. */
export interface Outline {
  /** From the searched folder, with forward slashes. */
  readonly path: string;
  readonly text: string;
  /** The types that it defines, and the fields that it defines or adds. */
  readonly defines: ReadonlySet<string>;
  /** The types that it defines or extends. */
  readonly has: ReadonlySet<string>;
  /** The types that it mentions. */
  readonly uses: ReadonlySet<string>;
  readonly rootFields: readonly string[];
  readonly linksFederation: boolean;
  readonly isFederated: boolean;
  /** It has what a subgraph starts from: a root field, an entity or a link to federation. */
  readonly isEntry: boolean;
}

const FEDERATION_DIRECTIVE = /^(federation__\w+|key|extends|external|requires|provides|shareable|override)$/;

/** Without a document, the outline of a file that does not parse: it is taken to stand alone. */
export function outlineOf(path: string, text: string, document?: DocumentNode): Outline {
  const [defines, has, uses] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const rootFields: string[] = [];
  const linksFederation = /^[^#\n]*"https:\/\/specs\.apollo\.dev\/federation\//m.test(text);
  let isFederated = linksFederation;
  if (document) {
    const renames = rootRenames(document);
    for (const node of document.definitions) {
      if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) continue;
      const type = node.name.value;
      const fields = ("fields" in node ? (node.fields ?? []) : []).map(({ name }) => name.value);
      const root = renames.get(type) ?? type;
      has.add(type);
      if (isTypeDefinitionNode(node)) defines.add(type);
      for (const field of fields) defines.add(`${type}.${field}`);
      if (/^(Query|Mutation|Subscription)$/.test(root)) rootFields.push(...fields.map((field) => `${root}.${field}`));
    }
    visit(document, {
      NamedType: ({ name }) => void uses.add(name.value),
      Directive({ name }) {
        isFederated ||= FEDERATION_DIRECTIVE.test(name.value);
        uses.add(`@${name.value}`);
      },
      DirectiveDefinition: ({ name }) => void has.add(`@${name.value}`),
    });
  }
  const isEntry = !document || isFederated || rootFields.length > 0;
  return { path, text, defines, has, uses, rootFields, linksFederation, isFederated, isEntry };
}

/** A file without federation that repeats the root fields of subgraphs is what their clients see. */
export function isApiSchema(file: Outline, all: readonly Outline[]): boolean {
  const own = new Set(file.rootFields);
  if (file.isFederated || own.size === 0 || !file.defines.has("Query")) return false;
  const others = all.filter((other) => other !== file && other.rootFields.some((field) => own.has(field)));
  const federated = new Set(others.flatMap(({ isFederated, rootFields }) => (isFederated ? rootFields : [])));
  const fromAny = new Set(others.flatMap(({ rootFields }) => (rootFields.length < own.size ? rootFields : [])));
  const repeats = (fields: Set<string>) => file.rootFields.filter((field) => fields.has(field)).length > own.size / 2;
  return repeats(federated) || (others.length > 1 && repeats(fromAny));
}
