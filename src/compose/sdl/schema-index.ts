import {
  type ASTNode,
  type ConstDirectiveNode,
  type DirectiveDefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type Source,
  type Token,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from "graphql";
import { append } from "../../diagnostics/append.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { type FederationDirective, type Links, readLinks } from "./links.js";
import type { ParsedSubgraph } from "./parse-subgraph.js";
import { rootRenames } from "./roots.js";

export type ElementNode =
  | TypeDefinitionNode
  | TypeExtensionNode
  | DirectiveDefinitionNode
  | FieldDefinitionNode
  | InputValueDefinitionNode
  | EnumValueDefinitionNode;

/** One definition or extension of a schema element, as one subgraph's author wrote it. */
export interface Element {
  readonly subgraph: string;
  /** As the supergraph names it, so a root type is always `Query`, `Mutation` or `Subscription`. */
  readonly coordinate: string;
  readonly node: ElementNode;
  readonly parent: Element | undefined;
  readonly links: Links;
}

/** `Type.field` for `Type.field(argument:)`, and `Type` for `Type.field`. */
export function parentCoordinate(coordinate: string): string | undefined {
  return /^(.+)\(.*$/.exec(coordinate)?.[1] ?? /^(.+)\..*$/.exec(coordinate)?.[1];
}

/** The type or directive that a coordinate lies in. */
export function ownerName(coordinate: string): string {
  return coordinate.replace(/[.(].*$/, "");
}

/** Where an element applies one of federation's directives, under whatever name its subgraph imports it. */
export function applicationsOf({ node, links }: Element, directive: FederationDirective): ConstDirectiveNode[] {
  const name = links.nameOf(directive);
  return node.kind === Kind.DIRECTIVE_DEFINITION
    ? []
    : (node.directives ?? []).filter((applied) => applied.name.value === name);
}

function membersOf(node: ElementNode): readonly ElementNode[] {
  if ("fields" in node) return node.fields ?? [];
  if ("values" in node) return node.values ?? [];
  return "arguments" in node ? (node.arguments ?? []) : [];
}

/** From coordinates and syntax nodes to places in the user's own files, which the composer's rewriting loses. */
export class SchemaIndex {
  readonly #byCoordinate = new Map<string, Element[]>();
  readonly #byParent = new Map<string | undefined, Element[]>();
  readonly #bySource = new Map<Source | undefined, Element[]>();
  readonly #byToken = new Map<Token | undefined, Element>();
  readonly #files = new Map<Source, { subgraph: string; file: SourceText }>();
  readonly #links = new Map<string, Links>();

  constructor(readonly subgraphs: readonly ParsedSubgraph[]) {
    for (const { name: subgraph, document, files } of subgraphs) {
      const links = readLinks(document);
      const roots = rootRenames(document);
      this.#links.set(subgraph, links);
      for (const [source, file] of files) this.#files.set(source, { subgraph, file });
      for (const node of document.definitions) {
        if (node.kind === Kind.DIRECTIVE_DEFINITION) {
          this.#add({ subgraph, coordinate: `@${node.name.value}`, node, parent: undefined, links });
        } else if (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
          this.#add({
            subgraph,
            coordinate: roots.get(node.name.value) ?? node.name.value,
            node,
            parent: undefined,
            links,
          });
        }
      }
    }
  }

  #add(element: Element): void {
    const { coordinate, node, parent } = element;
    append(this.#byCoordinate, coordinate, element);
    append(this.#byParent, parent?.coordinate, element);
    append(this.#bySource, node.loc?.source, element);
    this.#byToken.set(node.loc?.startToken, element);
    for (const member of membersOf(node)) {
      const suffix = "arguments" in node ? `(${member.name.value}:)` : `.${member.name.value}`;
      this.#add({ ...element, coordinate: coordinate + suffix, node: member, parent: element });
    }
  }

  /** Every definition and extension of a coordinate, in every subgraph or in one. */
  all(coordinate: string, subgraph?: string): readonly Element[] {
    const elements = this.#byCoordinate.get(coordinate) ?? [];
    return subgraph === undefined ? elements : elements.filter((element) => element.subgraph === subgraph);
  }

  /** A subgraph's definition of a coordinate, or else its first extension. */
  in(subgraph: string, coordinate: string): Element | undefined {
    const elements = this.all(coordinate, subgraph);
    return elements.find(({ node }) => !isTypeExtensionNode(node)) ?? elements[0];
  }

  /** One element for each subgraph that has the coordinate. */
  sides(coordinate: string): Element[] {
    const subgraphs = new Set(this.all(coordinate).map(({ subgraph }) => subgraph));
    return [...subgraphs].flatMap((subgraph) => this.in(subgraph, coordinate) ?? []);
  }

  /** The fields, values or arguments of a coordinate in every subgraph. Without one, every type and directive. */
  members(coordinate?: string): readonly Element[] {
    return this.#byParent.get(coordinate) ?? [];
  }

  elements(): Element[] {
    return [...this.#bySource.values()].flat();
  }

  /** The innermost element whose text holds a node. */
  enclosing({ loc }: ASTNode): Element | undefined {
    if (!loc) return undefined;
    return (
      this.#byToken.get(loc.startToken) ??
      this.#bySource
        .get(loc.source)
        ?.findLast(({ node }) => node.loc && node.loc.start <= loc.start && loc.end <= node.loc.end)
    );
  }

  linksOf(subgraph: string): Links | undefined {
    return this.#links.get(subgraph);
  }

  /** A definition is located at its name, below its description. A node that the composer made has no location. */
  locate(node: ASTNode, label?: string): Location | undefined {
    const loc =
      node.kind !== Kind.DIRECTIVE && node.kind !== Kind.ARGUMENT && "name" in node ? node.name?.loc : node.loc;
    const origin = loc && this.#files.get(loc.source);
    if (!origin) return undefined;
    return {
      subgraph: origin.subgraph,
      ...locate(origin.file, loc.start, loc.end - loc.start),
      ...(label && { label }),
    };
  }
}
