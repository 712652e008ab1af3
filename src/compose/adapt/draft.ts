import {
  type DefinitionNode,
  type DocumentNode,
  type FieldDefinitionNode,
  Kind,
  type ObjectTypeExtensionNode,
  parse,
  type TypeDefinitionNode,
  visit,
} from "graphql";
import { canonicalize } from "../../artifact/artifact.js";
import type { Call, Lookup, Translation } from "../../artifact/translation.js";
import { sortedBy } from "../../diagnostics/order.js";
import { type Adaptation, type AdaptSettings, DEFAULT_BATCH_SIZE } from "../config/adapt.js";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { builtInScalars, nameNode, outputFieldsOf, typeNode } from "../nodes.js";
import type { ParsedSubgraph } from "../sdl/parse-subgraph.js";
import { ownerName, parentCoordinate } from "../sdl/schema-index.js";
import type { EntityView } from "./field-paths.js";
import { checkHidden, findHidden, reachableTypes } from "./hide.js";
import { Names } from "./names.js";
import { Report } from "./report.js";
import { Rewriter } from "./rewrite.js";
import { Service } from "./service.js";

function federationLinkFor(types: readonly DefinitionNode[]): readonly DefinitionNode[] {
  const imports = new Set(["@key", "@shareable", "@external", "@requires", "@interfaceObject"]);
  for (const type of types) {
    visit(type, {
      Directive({ name }) {
        if (name.value === "tag") imports.add("@tag");
      },
    });
  }
  const link = `@link(url: "https://specs.apollo.dev/federation/v2.3", import: ${JSON.stringify([...imports])})`;
  return parse(`extend schema ${link}`, { noLocation: true }).definitions;
}

/** The subgraph that a plain service is becoming. Its maps are keyed by the graph's names. */
export class Draft {
  readonly settings: AdaptSettings;
  readonly report: Report;
  readonly rewriter: Rewriter;
  readonly types = new Map<string, TypeDefinitionNode>();
  /** What links add to a type. It stands apart from the type's own fields, which are shareable. */
  readonly extensions = new Map<string, ObjectTypeExtensionNode>();
  readonly entities = new Map<string, Lookup[]>();
  readonly links = new Map<string, Call>();
  /** The service's name for each member whose name differs. */
  readonly members = new Map<string, string>();
  readonly #ownTypes = new Map<string, string>();
  readonly #namespaces: string[] = [];

  constructor(
    readonly original: ParsedSubgraph,
    adaptation: Adaptation,
  ) {
    const service = new Service(original.document);
    this.settings = adaptation.settings;
    this.report = new Report(original.name, adaptation);
    const names = new Names(service, this.settings, this.report);
    const hidden = findHidden(service, this.settings.hide ?? [], this.report);
    this.rewriter = new Rewriter(service, names, hidden);

    const kept = reachableTypes(service, hidden, [...service.roots.keys(), ...this.#typesNamedInBlock()]);
    checkHidden(service, hidden, kept, this.report);
    const coordinates = [...service.elements.keys()].filter(
      (each) => kept.has(ownerName(each)) && !hidden.has(each) && !hidden.has(parentCoordinate(each) ?? ""),
    );
    names.check(coordinates);
    for (const coordinate of coordinates) this.#take(coordinate);
  }

  /** Entities, and what links return and take, stay even when their queries are hidden. */
  #typesNamedInBlock(): string[] {
    const { service, names, hidden } = this.rewriter;
    const { entities = {}, links = {} } = this.settings;
    const root = service.rootName("Query") ?? "";
    const queries = outputFieldsOf(service.types.get(root)).map(({ name }) => `${root}.${name.value}`);
    const linked = Object.values(links).flatMap(({ query, arguments: filled = {} }) => {
      const coordinate = names.find(query.replace(/^.*\./, ""), queries) ?? "";
      const node = service.elements.get(coordinate);
      if (node?.kind !== Kind.FIELD_DEFINITION) return [];
      const open = (node.arguments ?? []).filter(
        ({ name }) => !Object.hasOwn(filled, name.value) && !hidden.has(`${coordinate}(${name.value}:)`),
      );
      return [node, ...open].map(({ type }) => namedTypeOf(type));
    });
    return [...linked, ...Object.keys(entities).flatMap((name) => names.find(name, [...service.types.keys()]) ?? [])];
  }

  #take(coordinate: string): void {
    const { service, names } = this.rewriter;
    const name = names.of(coordinate);
    const type = service.types.get(coordinate);
    if (!type) {
      const own = service.elements.get(coordinate)?.name.value ?? name;
      if (own !== name) this.members.set(names.coordinateOf(coordinate), own);
      return;
    }
    if (builtInScalars.has(name)) return;
    this.types.set(name, this.rewriter.type(type));
    this.#ownTypes.set(name, coordinate);
    const root = service.roots.get(coordinate);
    if (root && this.settings.namespace) this.#addNamespace(root, this.settings.namespace, name);
  }

  /** The field is nullable, so that a service which is down does not take the whole answer with it. */
  #addNamespace(root: string, namespace: string, type: string): void {
    const position = this.report.positionOf({ path: ["namespace"], subject: "The namespace" });
    const name = { ...nameNode(namespace), ...position };
    const fields = [{ kind: Kind.FIELD_DEFINITION, name, type: typeNode(type), ...position } as const];
    this.types.set(root, { kind: Kind.OBJECT_TYPE_DEFINITION, name: nameNode(root), fields });
    this.#namespaces.push(`${root}.${namespace}`);
  }

  /** Whether some entry of `entities` is too faulty to give its type a key. */
  get lacksKeys(): boolean {
    const keyed = [...this.types.values()].filter(({ directives }) => directives?.[0]?.name.value === "key");
    return keyed.length < Object.keys(this.settings.entities ?? {}).length;
  }

  /** The service's name for a type of the graph, when the type is the service's. */
  ownName(type: string): string | undefined {
    return this.#ownTypes.get(type);
  }

  /** The service's part of a type. Its own names for fields win over the graph's. */
  viewOf(type: string): EntityView {
    const fieldsOf = (name: string) => {
      const fields = outputFieldsOf(this.types.get(name));
      const ownName = ({ name: { value } }: FieldDefinitionNode) => this.members.get(`${name}.${value}`) ?? value;
      return new Map([
        ...fields.map((field) => [field.name.value, field] as const),
        ...fields.map((field) => [ownName(field), field] as const),
      ]);
    };
    const isHidden = (name: string, field: string) => this.rewriter.hidden.has(`${this.ownName(name)}.${field}`);
    return { type, fieldsOf, isHidden, report: this.report };
  }

  document(): DocumentNode {
    const types = sortedBy([...this.types.values(), ...this.extensions.values()], ({ name }) => name.value);
    return { kind: Kind.DOCUMENT, definitions: [...federationLinkFor(types), ...types] };
  }

  translation(): Translation {
    const translation: Translation = {
      types: Object.fromEntries([...this.#ownTypes].filter(([name, own]) => name !== own)),
      members: Object.fromEntries(this.members),
      namespaces: this.#namespaces.toSorted(),
      entities: Object.fromEntries(this.entities),
      links: Object.fromEntries(this.links),
      batchSize: this.settings.batch_size ?? DEFAULT_BATCH_SIZE,
      adapt: this.settings,
    };
    // The order of keys in the config must not reach the artifact's bytes.
    return JSON.parse(canonicalize(translation));
  }
}
