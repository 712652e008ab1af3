import { type DocumentNode, isTypeDefinitionNode, Kind, type TypeDefinitionNode } from "graphql";
import { interfacesOf, type MemberNode, memberCoordinate, membersOf } from "../nodes.js";
import { rootRenames } from "../sdl/roots.js";
import { ownerName } from "../sdl/schema-index.js";

/** A plain service's schema, in its own names. */
export class Service {
  readonly types = new Map<string, TypeDefinitionNode>();
  /** Every type, field, argument and enum value, by coordinate, each after its parent. */
  readonly elements = new Map<string, TypeDefinitionNode | MemberNode>();
  /** `Query`, `Mutation` or `Subscription`, by the service's name for it. */
  readonly roots: ReadonlyMap<string, string>;
  readonly #subtypes = new Map<string, string[]>();

  /** Takes what `normalize` gives. */
  constructor(document: DocumentNode) {
    this.roots = rootRenames(document);
    for (const type of document.definitions.filter(isTypeDefinitionNode)) {
      const name = type.name.value;
      this.types.set(name, type);
      this.#add(name, type);
      for (const parent of interfacesOf(type)) this.#subtypes.set(parent, [...this.subtypesOf(parent), name]);
      if (type.kind === Kind.UNION_TYPE_DEFINITION)
        this.#subtypes.set(name, type.types?.map((member) => member.name.value) ?? []);
    }
  }

  #add(coordinate: string, node: TypeDefinitionNode | MemberNode): void {
    this.elements.set(coordinate, node);
    for (const member of membersOf(node)) this.#add(memberCoordinate(coordinate, member.name.value), member);
  }

  rootName(standard: string): string | undefined {
    return [...this.roots].find(([, each]) => each === standard)?.[0];
  }

  /** The members of a union, or what implements an interface. */
  subtypesOf(type: string): readonly string[] {
    return this.#subtypes.get(type) ?? [];
  }

  /** The coordinate that the user means: `Query` stands for a root type of any name, and `A.b.c` for `A.b(c:)`. */
  coordinateFor(written: string): string {
    const text = written.replace(/\s+/g, "").replace(/^([^.]+\.[^.(]+)(?:\.(.+)|\(([^:]+):?\))$/, "$1($2$3:)");
    const owner = ownerName(text);
    return (this.types.has(owner) ? owner : (this.rootName(owner) ?? owner)) + text.slice(owner.length);
  }

  #counterparts(coordinate: string, types: readonly string[]): string[] {
    const member = coordinate.slice(ownerName(coordinate).length);
    return member ? types.map((type) => type + member).filter((each) => this.elements.has(each)) : [];
  }

  /** The same field or argument in each type that implements its interface. */
  implementationsOf(coordinate: string): string[] {
    return this.#counterparts(coordinate, this.subtypesOf(ownerName(coordinate)));
  }

  /** The same field or argument in each interface of its type. Root types join the graph without interfaces. */
  declarationsOf(coordinate: string): string[] {
    const owner = ownerName(coordinate);
    return this.roots.has(owner) ? [] : this.#counterparts(coordinate, interfacesOf(this.types.get(owner)));
  }

  /** What a misspelt coordinate may mean: the members of the nearest parent that exists. */
  neighboursOf(coordinate: string): string[] {
    const [type = "", field] = coordinate.split(/[.(]/);
    const parent = [`${type}.${field}`, type].find((each) => each !== coordinate && this.elements.has(each));
    if (!parent) return [...this.types.keys()].map((name) => name + coordinate.slice(type.length));
    return membersOf(this.elements.get(parent)).map(({ name }) => memberCoordinate(parent, name.value));
  }
}
