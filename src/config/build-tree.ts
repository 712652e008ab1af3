import { type Alias, type Document, isAlias, isMap, isScalar, isSeq, type Node, visit, type YAMLMap } from "yaml";
import type { Code } from "../diagnostics/codes/index.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { type ConfigNode, displayKeyPath, type KeyPath, type Span } from "./config-node.js";
import { MAX_CONFIG_BYTES, MAX_CONFIG_DEPTH, MAX_CONFIG_VALUES } from "./limits.js";
import { type Locator, withoutValue } from "./locator.js";

function spanOf(node: unknown, fallback: Span): Span {
  const range = isScalar(node) || isMap(node) || isSeq(node) || isAlias(node) ? node.range : undefined;
  return range && range[1] > range[0] ? { offset: range[0], length: range[1] - range[0] } : fallback;
}

/** What each alias stands for. The library's own look-up walks the whole document for every alias. */
function aliasTargets(document: Document.Parsed): Map<Alias, Node | undefined> {
  const anchors = new Map<string, Node>();
  const targets = new Map<Alias, Node | undefined>();
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/** One walk over a document, which resolves aliases and merge keys within the limits. */
class TreeBuilder {
  readonly diagnostics: Diagnostic[] = [];
  exhausted = false;
  private values = 0;
  private characters = 0;

  constructor(
    private readonly targets: ReadonlyMap<Alias, Node | undefined>,
    private readonly at: Locator,
  ) {}

  build(written: unknown, path: KeyPath, depth: number, keySpan?: Span): ConfigNode {
    const node = isAlias(written) ? this.targets.get(written) : written;
    const place = { span: spanOf(node ?? written, keySpan ?? { offset: 0, length: 1 }), keySpan };
    const unknown: ConfigNode = { kind: "scalar", value: null, written: "", origin: "unknown", ...place };
    if (!this.admit(depth, isScalar(node) ? place.span.length : 0, place.span)) return unknown;
    if (isAlias(written) && !node) {
      const message = "A value that starts with * is an alias, and no anchor above has this name.";
      this.report("CONFIG_SYNTAX", message, place.span, 'Put a glob in quotes, as in "*.graphql", or add the anchor.');
      return unknown;
    }
    if (isMap(node)) return { kind: "map", entries: this.entriesOf(node, path, depth, place.span), ...place };
    if (isSeq(node)) {
      const items = node.items.map((item, index) => this.build(item, [...path, index], depth + 1));
      return { kind: "list", items, ...place };
    }
    const { value = null, source = "" } = isScalar(node) ? node : {};
    return { kind: "scalar", value, written: source, origin: "literal", ...place };
  }

  private admit(depth: number, characters: number, span: Span): boolean {
    if (this.exhausted) return false;
    this.characters += characters;
    if (depth <= MAX_CONFIG_DEPTH && ++this.values <= MAX_CONFIG_VALUES && this.characters <= MAX_CONFIG_BYTES)
      return true;
    this.exhausted = true;
    const excess = depth > MAX_CONFIG_DEPTH ? `nests more than ${MAX_CONFIG_DEPTH} levels deep` : "is too large";
    const help = "Use fewer aliases, and none inside its own anchor.";
    this.report("CONFIG_TOO_COMPLEX", `With its aliases resolved, the config ${excess}.`, span, help);
    return false;
  }

  private entriesOf(map: YAMLMap, path: KeyPath, depth: number, span: Span): Map<string, ConfigNode> {
    const entries = new Map<string, ConfigNode>();
    const merged: ConfigNode[] = [];
    for (const pair of map.items) {
      const keySpan = spanOf(pair.key, span);
      const keyNode = isAlias(pair.key) ? this.targets.get(pair.key) : pair.key;
      // The written form keeps a key such as 007 or 1.10 as it is.
      const key = isScalar(keyNode) ? keyNode.source : undefined;
      if (key === undefined || key === "__proto__") {
        const message = key ? "__proto__ cannot be a key." : "A key must be a name, not a list or a mapping.";
        this.report("CONFIG_INVALID", message, keySpan, "Choose another name.");
      } else if (key === "<<") {
        const value = this.build(pair.value, path, depth + 1, keySpan);
        for (const item of value.kind === "list" ? value.items : [value]) merged.push(item);
      } else if (entries.has(key)) {
        this.reportDuplicate([...path, key], entries.get(key)?.keySpan ?? span, keySpan);
      } else if (path.length > 0 || !key.startsWith("x-")) {
        entries.set(key, this.build(pair.value, [...path, key], depth + 1, keySpan));
      }
    }
    for (const source of merged) this.merge(source, entries);
    return entries;
  }

  private merge(source: ConfigNode, entries: Map<string, ConfigNode>): void {
    if (source.kind === "map") {
      for (const [key, value] of source.entries) if (!entries.has(key)) entries.set(key, value);
    } else if (source.kind === "list" || source.origin !== "unknown") {
      const help = "Give it an alias of a mapping, as in `<<: *defaults`.";
      this.report("CONFIG_INVALID", "The merge key << takes mappings only.", source.keySpan ?? source.span, help);
    }
  }

  private reportDuplicate(path: KeyPath, first: Span, second: Span): void {
    this.diagnostics.push(
      problem("CONFIG_DUPLICATE_KEY", `${displayKeyPath(path)} is given twice.`, {
        locations: [
          { ...withoutValue(this.at(first)), label: "first here" },
          { ...withoutValue(this.at(second)), label: "and again here" },
        ],
        help: "Rename one, or merge the two entries.",
      }),
    );
  }

  private report(code: Code, message: string, span: Span, help: string): void {
    this.diagnostics.push(problem(code, message, { locations: [this.at(span)], help }));
  }
}

export interface Tree {
  /** Absent when a limit was passed. Other faults leave a tree, so that one run can report the rest. */
  readonly root: ConfigNode | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

export function buildTree(document: Document.Parsed | undefined, at: Locator): Tree {
  if (!document) return { root: { kind: "map", entries: new Map(), span: { offset: 0, length: 1 } }, diagnostics: [] };
  const builder = new TreeBuilder(aliasTargets(document), at);
  const root = builder.build(document.contents, [], 0);
  return { root: builder.exhausted ? undefined : root, diagnostics: builder.diagnostics };
}
