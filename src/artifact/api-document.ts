import { type ASTNode, type DocumentNode, isTypeDefinitionNode, isTypeExtensionNode, Kind, visit } from "graphql";
import { linkedFeaturesOf } from "./linked-features.js";

/**
 * The part of a valid supergraph that clients see. It gives what `buildApiSchema` gives, several times faster and with
 * every default value as it was written, but it validates nothing.
 */
export function apiDocumentOf(supergraph: DocumentNode): DocumentNode {
  const features = linkedFeaturesOf(supergraph);
  const inaccessible = features.directiveName("inaccessible");
  const isHidden = (node: ASTNode) =>
    "directives" in node && (node.directives ?? []).some(({ name }) => name.value === inaccessible);
  const hiddenTypes = new Set(
    supergraph.definitions.flatMap((node) =>
      (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) && (isHidden(node) || features.owns(node.name.value))
        ? [node.name.value]
        : [],
    ),
  );

  return visit(supergraph, {
    enter(node) {
      if (node.kind === Kind.DIRECTIVE || node.kind === Kind.DIRECTIVE_DEFINITION) {
        return features.owns(`@${node.name.value}`) ? null : undefined;
      }
      if (node.kind === Kind.OPERATION_TYPE_DEFINITION) return hiddenTypes.has(node.type.name.value) ? null : false;
      // Only a union or an `implements` list can still name a hidden type.
      if (node.kind === Kind.NAMED_TYPE) return hiddenTypes.has(node.name.value) ? null : false;
      if (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
        return hiddenTypes.has(node.name.value) ? null : undefined;
      }
      return isHidden(node) ? null : undefined;
    },
  });
}
