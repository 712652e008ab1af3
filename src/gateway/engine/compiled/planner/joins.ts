import { type ConstDirectiveNode, type DocumentNode, Kind, parse, type SelectionSetNode } from "graphql";
import { linkedFeaturesOf } from "../../../../artifact/linked-features.js";

/** Tells the directives of the join specification, under whatever name a supergraph links it. */
export function joinDirectives(supergraph: DocumentNode) {
  const features = linkedFeaturesOf(supergraph);
  const named = (directive: string) => {
    const name = features.directiveName("join", directive);
    return (node: ConstDirectiveNode): boolean => node.name.value === name;
  };
  return { isJoinType: named("type"), isJoinField: named("field"), isJoinGraph: named("graph") };
}

export function parseFieldSet(fields: string): SelectionSetNode {
  const [operation] = parse(fields.trimStart().startsWith("{") ? fields : `{${fields}\n}`, {
    noLocation: true,
  }).definitions;
  return operation?.kind === Kind.OPERATION_DEFINITION
    ? operation.selectionSet
    : { kind: Kind.SELECTION_SET, selections: [] };
}
