import { type ConstDirectiveNode, type DocumentNode, Kind, valueFromASTUntyped } from "graphql";

/** Federation's directives, with every argument that any version gives them. */
export const federationDirectives = {
  key: ["fields", "resolvable"],
  requires: ["fields"],
  provides: ["fields"],
  external: ["reason"],
  extends: [],
  tag: ["name"],
  shareable: [],
  inaccessible: [],
  override: ["from", "label"],
  composeDirective: ["name"],
  interfaceObject: [],
  authenticated: [],
  requiresScopes: ["scopes"],
  policy: ["policies"],
  context: ["name"],
  fromContext: ["field"],
  cost: ["weight"],
  listSize: ["assumedSize", "slicingArguments", "sizedFields", "requireOneSlicingArgument"],
  cacheTag: ["format"],
} satisfies Record<string, string[]>;

export type FederationDirective = keyof typeof federationDirectives;

const inFederation1: ReadonlySet<string> = new Set(["key", "requires", "provides", "external", "extends", "tag"]);

export function isFederationDirective(name: string): name is FederationDirective {
  return Object.hasOwn(federationDirectives, name);
}

/** What a subgraph's `@link`s say about the names in it. */
export interface Links {
  readonly all: readonly ConstDirectiveNode[];
  /** Absent in a Federation 1 subgraph. */
  readonly federation: ConstDirectiveNode | undefined;
  /** The name, without `@`, under which this subgraph applies one of federation's directives. */
  nameOf(directive: FederationDirective): string;
  /** The federation directive that a name in this subgraph stands for. */
  meaningOf(name: string): FederationDirective | undefined;
  /** Whether the directive can be applied without its namespace. */
  imports(directive: FederationDirective): boolean;
}

export function argumentOf(directive: ConstDirectiveNode | undefined, name: string): unknown {
  const argument = directive?.arguments?.find((candidate) => candidate.name.value === name);
  return argument && valueFromASTUntyped(argument.value);
}

export function linksTo(link: ConstDirectiveNode, specification: string): boolean {
  const url = argumentOf(link, "url");
  return typeof url === "string" && url.startsWith(`https://specs.apollo.dev/${specification}/`);
}

function importedNames(link: ConstDirectiveNode | undefined): Map<string, string> {
  const names = new Map<string, string>();
  for (const entry of [argumentOf(link, "import")].flat()) {
    const { name, as = name }: { name?: unknown; as?: unknown } =
      typeof entry === "object" && entry ? entry : { name: entry };
    if (typeof name === "string" && typeof as === "string" && name.startsWith("@"))
      names.set(name.slice(1), as.slice(1));
  }
  return names;
}

export function readLinks({ definitions }: DocumentNode): Links {
  const all = definitions
    .flatMap((node) =>
      node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION ? (node.directives ?? []) : [],
    )
    .filter(({ name }) => name.value === "link");
  const federation = all.find((link) => linksTo(link, "federation"));
  const imported = importedNames(federation);
  const alias = argumentOf(federation, "as");
  const namespace = typeof alias === "string" ? alias : "federation";

  const imports = (directive: string) => (federation ? imported.has(directive) : inFederation1.has(directive));
  const nameOf = (directive: string) =>
    imported.get(directive) ?? (imports(directive) ? directive : `${namespace}__${directive}`);
  const meanings = new Map(
    Object.keys(federationDirectives)
      .filter(isFederationDirective)
      .map((directive) => [nameOf(directive), directive]),
  );
  return { all, federation, nameOf, imports, meaningOf: (name) => meanings.get(name) };
}
