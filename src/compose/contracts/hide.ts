import { Kind } from "graphql";
import type { Contract } from "../../artifact/artifact.js";
import { interfacesOf } from "../nodes.js";
import { type Outline, type Part, unionMembersOf } from "./outline.js";

/** The parts that are hidden in their own right, each with the reason, as in "it is tagged internal". */
export type Hidden = ReadonlyMap<Part, string>;

export function isShown(part: Part | undefined, hidden: Hidden): boolean {
  return !part || (!hidden.has(part) && isShown(part.parent, hidden));
}

/** A field that an `@interfaceObject` adds to an implementation was written, and tagged, under the interface's name. */
function lenderTags({ node, parent }: Part, { features, parts }: Outline): string[] {
  if (node.kind !== Kind.FIELD_DEFINITION || !parent) return [];
  const lenders = interfacesOf(parent.node).flatMap((name) => parts.get(`${name}.${node.name.value}`) ?? []);
  if (lenders.length === 0) return [];
  const join = features.directiveName("join", "field");
  const isLent = node.directives?.some((each) => each.name.value === join && !each.arguments?.length);
  return isLent ? lenders.flatMap((lender) => [...lender.tags, ...(lender.parent?.tags ?? [])]) : [];
}

function reasonInTags(part: Part, { include, exclude }: Contract, outline: Outline): string | undefined {
  if (part.isInaccessible) return "it is @inaccessible";
  const tags = [...part.tags, ...lenderTags(part, outline)];
  const excluded = tags.find((tag) => exclude.includes(tag));
  if (excluded !== undefined) return `it is tagged ${excluded}`;
  const needsTag = part.node.kind === Kind.FIELD_DEFINITION || part.node.kind === Kind.UNION_TYPE_DEFINITION;
  if (!needsTag || include.length === 0 || outline.namespaces.has(part.coordinate)) return undefined;
  return [...tags, ...(part.parent?.tags ?? [])].some((tag) => include.includes(tag))
    ? undefined
    : "it has no included tag";
}

function hideDependents({ parts }: Outline, hidden: Map<Part, string>): void {
  const isGone = (name: string | undefined) => name !== undefined && !isShown(parts.get(name), hidden);
  function reasonFor(part: Part): string | undefined {
    if (isGone(part.type)) {
      // A field's argument takes the field with it.
      return part.parent?.node.kind === Kind.FIELD_DEFINITION ? undefined : `its type ${part.type} is hidden`;
    }
    if (part.node.kind === Kind.FIELD_DEFINITION) {
      const argument = part.members.find((member) => !hidden.has(member) && isGone(member.type));
      return argument && `it takes ${argument.type}, which is hidden`;
    }
    if (part.node.kind === Kind.DIRECTIVE_DEFINITION) return undefined;
    const contents = [...part.members.map(({ coordinate }) => coordinate), ...unionMembersOf(part)];
    return contents.length > 0 && contents.every(isGone) ? "all that it holds is hidden" : undefined;
  }

  let size: number;
  do {
    size = hidden.size;
    for (const part of parts.values()) {
      const reason = isShown(part, hidden) && reasonFor(part);
      if (reason) hidden.set(part, reason);
    }
  } while (hidden.size > size);
}

/** An interface that no field returns stays with the types that implement it, but leads to no other. */
function hideUnreachable({ parts, roots }: Outline, hidden: Map<Part, string>): void {
  const tops = [...parts.values()].filter(({ parent }) => !parent);
  const implementations = new Map<string, string[]>();
  for (const type of tops) {
    for (const name of interfacesOf(type.node)) {
      const known = implementations.get(name) ?? [];
      known.push(type.coordinate);
      implementations.set(name, known);
    }
  }

  const directives = tops.map(({ coordinate }) => coordinate).filter((name) => name.startsWith("@"));
  const [reached, returned] = [new Set([...roots, ...directives]), new Set<string>()];
  function follow(part: Part): void {
    if (hidden.has(part)) return;
    if (part.type && !returned.has(part.type)) {
      returned.add(part.type);
      for (const name of [part.type, ...(implementations.get(part.type) ?? [])]) reached.add(name);
    }
    for (const name of [...interfacesOf(part.node), ...unionMembersOf(part)]) reached.add(name);
    for (const member of part.members) follow(member);
  }
  for (const name of reached) {
    const part = parts.get(name);
    if (part) follow(part);
  }
  for (const type of tops) {
    if (!reached.has(type.coordinate) && !hidden.has(type)) hidden.set(type, "no field leads to it");
  }
}

/** What a contract hides: by tag, then whatever that empties or leaves without its type, then the unreachable. */
export function hiddenBy(contract: Contract, outline: Outline): Hidden {
  const hidden = new Map<Part, string>();
  for (const part of outline.parts.values()) {
    const reason = reasonInTags(part, contract, outline);
    if (reason) hidden.set(part, reason);
  }
  hideDependents(outline, hidden);
  hideUnreachable(outline, hidden);
  return hidden;
}
