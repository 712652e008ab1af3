import {
  type DirectiveDefinitionNode,
  type DocumentNode,
  isTypeDefinitionNode,
  Kind,
  parse,
  type TypeDefinitionNode,
} from "graphql";
import type { Artifact } from "../../artifact/artifact.js";
import { argumentsOf, type LinkedFeatures, linkedFeaturesOf } from "../../artifact/linked-features.js";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { type MemberNode, membersOf } from "../nodes.js";

type PartNode = TypeDefinitionNode | DirectiveDefinitionNode | MemberNode;

/** A type, directive, field, argument or enum value of a supergraph. */
export interface Part {
  readonly coordinate: string;
  readonly node: PartNode;
  readonly parent: Part | undefined;
  /** Its fields, values or arguments. */
  readonly members: readonly Part[];
  readonly tags: readonly string[];
  readonly isInaccessible: boolean;
  /** The name of the type that it returns or takes. */
  readonly type: string | undefined;
}

/** A supergraph in the shape that contracts are cut from. */
export interface Outline {
  readonly document: DocumentNode;
  readonly features: LinkedFeatures;
  /** By coordinate, without the types of linked specifications. */
  readonly parts: ReadonlyMap<string, Part>;
  /** The root types' names, that of queries first. */
  readonly roots: readonly string[];
  /** The fields that hold a plain service's root fields. Nobody wrote them, so nobody could tag them. */
  readonly namespaces: ReadonlySet<string>;
}

export function unionMembersOf({ node }: Part): string[] {
  return "types" in node ? (node.types ?? []).map(({ name }) => name.value) : [];
}

export function outlineOf({ supergraphSdl, subgraphs }: Artifact): Outline {
  const document = parse(supergraphSdl, { noLocation: true });
  const features = linkedFeaturesOf(document);
  const [tag, inaccessible] = [features.directiveName("tag"), features.directiveName("inaccessible")];
  const parts = new Map<string, Part>();

  function add(coordinate: string, node: PartNode, parent?: Part): Part {
    const applied = node.kind === Kind.DIRECTIVE_DEFINITION ? [] : (node.directives ?? []);
    const members: Part[] = [];
    const part = {
      coordinate,
      node,
      parent,
      members,
      tags: applied.filter(({ name }) => name.value === tag).map((each) => String(argumentsOf(each).name)),
      isInaccessible: applied.some(({ name }) => name.value === inaccessible),
      type: "type" in node ? namedTypeOf(node.type) : undefined,
    };
    parts.set(coordinate, part);
    for (const member of membersOf(node)) {
      const suffix = "arguments" in node ? `(${member.name.value}:)` : `.${member.name.value}`;
      members.push(add(coordinate + suffix, member, part));
    }
    return part;
  }

  const roots: string[] = [];
  for (const node of document.definitions) {
    if (node.kind === Kind.DIRECTIVE_DEFINITION) add(`@${node.name.value}`, node);
    else if (isTypeDefinitionNode(node) && !features.owns(node.name.value)) add(node.name.value, node);
    else if (node.kind === Kind.SCHEMA_DEFINITION) {
      for (const { operation, type } of node.operationTypes) {
        roots[operation === "query" ? "unshift" : "push"](type.name.value);
      }
    }
  }
  const namespaces = new Set(subgraphs.flatMap(({ translation }) => translation?.namespaces ?? []));
  return { document, features, parts, roots, namespaces };
}
