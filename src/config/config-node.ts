/** Keys and list indexes, from the top of a config file down. */
export type KeyPath = readonly PropertyKey[];

export interface Span {
  readonly offset: number;
  readonly length: number;
}

interface Placed {
  readonly span: Span;
  /** The key that this is the value of. */
  readonly keySpan?: Span | undefined;
}

/** A reference, by its span in a scalar's written text, and the length of what replaced it. */
export interface Substitution extends Span {
  readonly replacementLength: number;
}

export interface ScalarNode extends Placed {
  readonly kind: "scalar";
  /** Changed in place when references expand, and when the schema wants it as another type. */
  value: unknown;
  /** The text before YAML gave it a type: `2.10`, where `value` is 2.1. */
  readonly written: string;
  /** `expanded` when part of it came from a reference, `unknown` when a reference could not be expanded. */
  origin: "literal" | "expanded" | "unknown";
  substitutions?: readonly Substitution[];
}

export interface MapNode extends Placed {
  readonly kind: "map";
  readonly entries: ReadonlyMap<string, ConfigNode>;
}

export interface ListNode extends Placed {
  readonly kind: "list";
  readonly items: readonly ConfigNode[];
}

/** A YAML value with its place in the file, and with aliases and merge keys resolved. */
export type ConfigNode = ScalarNode | MapNode | ListNode;

export function nodeAt(root: ConfigNode, path: KeyPath): ConfigNode | undefined {
  return path.reduce<ConfigNode | undefined>((node, key) => {
    if (node?.kind === "map") return node.entries.get(String(key));
    return node?.kind === "list" && typeof key === "number" ? node.items[key] : undefined;
  }, root);
}

export function* scalarsIn(node: ConfigNode): Iterable<ScalarNode> {
  if (node.kind === "scalar") yield node;
  else for (const child of node.kind === "map" ? node.entries.values() : node.items) yield* scalarsIn(child);
}

export function plainValueOf(node: ConfigNode): unknown {
  if (node.kind === "scalar") return node.value;
  if (node.kind === "list") return node.items.map(plainValueOf);
  return Object.fromEntries([...node.entries].map(([key, child]) => [key, plainValueOf(child)]));
}

/** `subgraphs.users.schema.file[0]`. */
export function displayKeyPath(path: KeyPath): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return steps.join("").replace(/^\./, "");
}
