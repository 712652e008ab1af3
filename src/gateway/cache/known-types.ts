import { Kind, parse } from "graphql";
import type { KeyFields } from "../engine/compiled/contents.js";
import { indexFederation } from "../engine/compiled/planner/federation-index.js";
import { entityKeysOf, printKey } from "../supergraph/key-fields.js";

/** The types of every version that this process has seen, since other gateways may still serve an earlier one. */
export class KnownTypes {
  /** The object types that each name stands for. */
  readonly members = new Map<string, Set<string>>();
  readonly #keys = new Map<string, Map<string, KeyFields>>();

  /** Returns this version's coordinates: each `Type` and `Type.field` that `ttls` can name. */
  learn(supergraphSdl: string): string[] {
    const supergraph = parse(supergraphSdl, { noLocation: true });
    const coordinates: string[] = [];
    const add = (name: string, member: string) =>
      this.members.set(name, (this.members.get(name) ?? new Set<string>()).add(member));
    for (const node of supergraph.definitions) {
      if (node.kind === Kind.UNION_TYPE_DEFINITION) {
        coordinates.push(node.name.value);
        for (const { name } of node.types ?? []) add(node.name.value, name.value);
      }
      if (node.kind !== Kind.OBJECT_TYPE_DEFINITION && node.kind !== Kind.INTERFACE_TYPE_DEFINITION) continue;
      const type = node.name.value;
      coordinates.push(type, ...(node.fields ?? []).map(({ name }) => `${type}.${name.value}`));
      if (node.kind === Kind.OBJECT_TYPE_DEFINITION)
        for (const { name } of [node, ...(node.interfaces ?? [])]) add(name.value, type);
    }
    for (const [type, { all }] of entityKeysOf(indexFederation(supergraph)))
      this.#keys.set(type, new Map([...this.keysOf(type), ...all].map((key) => [printKey(key), key])));
    return coordinates;
  }

  keysOf(type: string): KeyFields[] {
    return [...(this.#keys.get(type)?.values() ?? [])];
  }
}
