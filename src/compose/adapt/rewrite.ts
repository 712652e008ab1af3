import {
  type ConstValueNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  Kind,
  type NamedTypeNode,
  type NameNode,
  type TypeDefinitionNode,
  type TypeNode,
} from "graphql";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { directiveNode, type MemberNode, memberCoordinate } from "../nodes.js";
import { ownerName } from "../sdl/schema-index.js";
import type { Hidden } from "./hide.js";
import type { Names } from "./names.js";
import type { Service } from "./service.js";

/** Gives a service's nodes the graph's names, without what is hidden. They keep their positions. */
export class Rewriter {
  constructor(
    readonly service: Service,
    readonly names: Names,
    readonly hidden: Hidden,
  ) {}

  #named<Node extends { readonly name: NameNode }>(node: Node, coordinate: string): Node {
    return { ...node, name: { ...node.name, value: this.names.of(coordinate) } };
  }

  #members<Node extends MemberNode>(
    parent: string,
    nodes: readonly Node[] | undefined,
    rewrite: (node: Node, coordinate: string) => Node,
  ): Node[] {
    return (nodes ?? []).flatMap((node) => {
      const coordinate = memberCoordinate(parent, node.name.value);
      return this.hidden.has(coordinate) ? [] : rewrite(this.#named(node, coordinate), coordinate);
    });
  }

  #reference<Node extends TypeNode>(node: Node): Node;
  #reference(node: TypeNode): TypeNode {
    if (node.kind === Kind.NAMED_TYPE) return this.#named(node, node.name.value);
    if (node.kind === Kind.LIST_TYPE) return { ...node, type: this.#reference(node.type) };
    return { ...node, type: this.#reference(node.type) };
  }

  #value(value: ConstValueNode, type: string): ConstValueNode {
    if (value.kind === Kind.ENUM) return { ...value, value: this.names.of(`${type}.${value.value}`) };
    if (value.kind === Kind.LIST) return { ...value, values: value.values.map((item) => this.#value(item, type)) };
    if (value.kind !== Kind.OBJECT) return value;
    const fields = value.fields.flatMap((field) => {
      const coordinate = `${type}.${field.name.value}`;
      const node = this.service.elements.get(coordinate);
      if (!node || !("type" in node)) return field;
      if (this.hidden.has(coordinate)) return [];
      return { ...this.#named(field, coordinate), value: this.#value(field.value, namedTypeOf(node.type)) };
    });
    return { ...value, fields };
  }

  #input(node: InputValueDefinitionNode): InputValueDefinitionNode {
    const defaultValue = node.defaultValue && this.#value(node.defaultValue, namedTypeOf(node.type));
    return { ...node, type: this.#reference(node.type), defaultValue };
  }

  field(node: FieldDefinitionNode, coordinate: string): FieldDefinitionNode {
    const parameters = this.#members(coordinate, node.arguments, (argument) => this.#input(argument));
    // On the graph's root type, a tag would cover the other subgraphs' fields too.
    const owner = ownerName(coordinate);
    const inherited = this.service.roots.has(owner) ? (this.service.types.get(owner)?.directives ?? []) : [];
    const directives = [...(node.directives ?? []), ...inherited];
    return { ...node, type: this.#reference(node.type), arguments: parameters, directives };
  }

  /** Object types become shareable, which a plain service has no way to say. Root types do not, so that they conflict. */
  type(original: TypeDefinitionNode): TypeDefinitionNode {
    const own = original.name.value;
    const node = this.#named(original, own);
    const isRoot = this.service.roots.has(own);
    const sharing = node.kind === Kind.OBJECT_TYPE_DEFINITION ? [directiveNode("shareable")] : [];
    const references = (types: readonly NamedTypeNode[] = []) =>
      types.filter(({ name }) => !this.hidden.has(name.value)).map((type) => this.#reference(type));
    switch (node.kind) {
      case Kind.SCALAR_TYPE_DEFINITION:
        return node;
      case Kind.UNION_TYPE_DEFINITION:
        return { ...node, types: references(node.types) };
      case Kind.ENUM_TYPE_DEFINITION:
        return { ...node, values: this.#members(own, node.values, (value) => value) };
      case Kind.INPUT_OBJECT_TYPE_DEFINITION:
        return { ...node, fields: this.#members(own, node.fields, (field) => this.#input(field)) };
      default:
        return {
          ...node,
          // What a service says about its own root type would pass for a description of the whole graph.
          ...(isRoot && { description: undefined }),
          interfaces: isRoot ? [] : references(node.interfaces),
          directives: isRoot ? [] : [...sharing, ...(node.directives ?? [])],
          fields: this.#members(own, node.fields, (field, coordinate) => this.field(field, coordinate)),
        };
    }
  }
}
