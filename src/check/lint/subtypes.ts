import { applicationsOf, type Element } from "../../compose/sdl/schema-index.js";
import { append } from "../../diagnostics/append.js";

interface Membership {
  readonly type: string;
  readonly subgraph: string;
}

/** Which types stand for an interface or a union, which each subgraph says for itself. */
export class Subtypes {
  readonly #members = new Map<string, Membership[]>();
  readonly #supertypes = new Map<string, string[]>();
  readonly #interfaceObjects = new Map<string, string[]>();

  constructor(elements: readonly Element[]) {
    for (const element of elements) {
      const { node, coordinate, subgraph, parent } = element;
      if (parent) continue;
      if ("types" in node) for (const { name } of node.types ?? []) this.#add(coordinate, name.value, subgraph);
      if (!("interfaces" in node)) continue;
      for (const { name } of node.interfaces ?? []) this.#add(name.value, coordinate, subgraph);
      if (applicationsOf(element, "interfaceObject").length > 0) append(this.#interfaceObjects, coordinate, subgraph);
    }
  }

  #add(abstract: string, type: string, subgraph: string): void {
    append(this.#members, abstract, { type, subgraph });
    if (!this.above(type).includes(abstract)) append(this.#supertypes, type, abstract);
  }

  /** In one subgraph or in all. An `@interfaceObject` stands for the implementations of every subgraph. */
  below(abstract: string, subgraph?: string): string[] {
    const isAny = subgraph === undefined || this.isInterfaceObject(abstract, subgraph);
    const members = (this.#members.get(abstract) ?? []).filter((member) => isAny || member.subgraph === subgraph);
    return [...new Set(members.map(({ type }) => type))];
  }

  above(type: string): readonly string[] {
    return this.#supertypes.get(type) ?? [];
  }

  isInterfaceObject(type: string, subgraph: string): boolean {
    return this.#interfaceObjects.get(type)?.includes(subgraph) ?? false;
  }

  /** The interfaces of a type that some subgraph has as an `@interfaceObject`. */
  interfaceObjectsOf(type: string): string[] {
    return this.above(type).filter((abstract) => this.#interfaceObjects.has(abstract));
  }
}
