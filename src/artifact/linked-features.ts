import { type ConstDirectiveNode, type DocumentNode, Kind, valueFromASTUntyped } from "graphql";

/** The names that a supergraph's `@link`s (or, in Federation 1, its `@core`s) give to their specifications' parts. */
export interface LinkedFeatures {
  /** Whether a type, or a directive with its `@`, belongs to a specification and not to the API. */
  owns(name: string): boolean;
  /** The name, without `@`, of one of Apollo's directives here. Undefined when its specification is not linked. */
  directiveName(specification: string, directive?: string): string | undefined;
}

interface Feature {
  readonly url: string;
  readonly name: string;
  readonly namespace: string;
  /** From the specification's name for a part to the local one. */
  readonly imports: ReadonlyMap<string, string>;
}

/** A directive's arguments as plain values. */
export function argumentsOf(directive: ConstDirectiveNode): Record<string, unknown> {
  return Object.fromEntries(
    (directive.arguments ?? []).map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
  );
}

function featureOf(directive: ConstDirectiveNode): Feature[] {
  const { feature, url = feature, as, import: listed } = argumentsOf(directive);
  const name = typeof url === "string" ? /([^/]+)\/v\d+\.\d+\/?(?:[?#].*)?$/.exec(url)?.[1] : undefined;
  if (!name) return [];
  const imports = [listed ?? []].flat().flatMap((entry): [string, string][] => {
    const { name, as = name }: { name?: unknown; as?: unknown } =
      typeof entry === "object" && entry ? entry : { name: entry };
    return typeof name === "string" && typeof as === "string" ? [[name, as]] : [];
  });
  return [{ url: String(url), name, namespace: typeof as === "string" ? as : name, imports: new Map(imports) }];
}

export function linkedFeaturesOf({ definitions }: DocumentNode): LinkedFeatures {
  const features = definitions
    .flatMap((node) =>
      node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION ? (node.directives ?? []) : [],
    )
    .flatMap(featureOf);
  const namespaces = new Set(features.map(({ namespace }) => namespace));
  const named = new Set(features.flatMap(({ namespace, imports }) => [`@${namespace}`, ...imports.values()]));
  return {
    owns: (name) => named.has(name) || namespaces.has(/^@?(.+?)__/.exec(name)?.[1] ?? ""),
    directiveName(specification, directive = specification) {
      const feature = features.find(({ url }) => url.startsWith(`https://specs.apollo.dev/${specification}/`));
      if (!feature) return undefined;
      const imported = feature.imports.get(`@${directive}`)?.slice(1);
      return imported ?? (directive === specification ? feature.namespace : `${feature.namespace}__${directive}`);
    },
  };
}
