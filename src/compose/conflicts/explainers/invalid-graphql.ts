import { isTypeExtensionNode, Kind, specifiedScalarTypes } from "graphql";
import { closest } from "../../../diagnostics/wording.js";
import { federationDirectives, isFederationDirective } from "../../sdl/links.js";
import type { Conflict, Explainer, Explanation } from "../conflict.js";
import { namedTypeOf, subgraphsOf } from "../subgraph-facts.js";
import { explainCrash } from "./crashes.js";
import { explainInvalidMerge } from "./invalid-merge.js";

export function unknownTypeIn(message: string): string | undefined {
  return /^Unknown type "?(\w+)/.exec(message)?.[1];
}

function explainUnknownType({ index, subgraph, nodes }: Conflict, name: string): Explanation {
  const elsewhere = index.sides(name);
  const own = index.members().filter((element) => element.subgraph === subgraph && !element.coordinate.startsWith("@"));
  const match = closest(name, [
    ...own.map(({ node }) => node.name.value),
    ...specifiedScalarTypes.map((type) => type.name),
  ]);
  const uses = index
    .elements()
    .filter(({ node, subgraph: owner }) => owner === subgraph && "type" in node && namedTypeOf(node.type) === name);
  const help =
    elsewhere.length > 0
      ? `${name} is in ${subgraphsOf(elsewhere)}, but each subgraph must define the types that it uses. Define it in ${subgraph} too; for an entity, its @key and key fields are enough.`
      : match
        ? `Did you mean ${match}?`
        : `Define ${name} in ${subgraph}. If another file has it, add that file to the subgraph's schema.`;
  const isLocated = nodes.some((node) => index.locate(node));
  return { message: `${subgraph} uses the type ${name} but does not define it.`, sides: isLocated ? [] : uses, help };
}

function explainUnknownDirective({ index, subgraph = "" }: Conflict, name: string): Explanation {
  const links = index.linksOf(subgraph);
  const message = `${subgraph} uses @${name} but neither imports nor defines it.`;
  if (!isFederationDirective(name)) {
    const own = index
      .members()
      .filter((element) => element.subgraph === subgraph && element.node.kind === Kind.DIRECTIVE_DEFINITION);
    const match = closest(name, [
      ...Object.keys(federationDirectives),
      "deprecated",
      ...own.map(({ node }) => node.name.value),
    ]);
    return {
      message,
      help: match ? `Did you mean @${match}?` : `Add its definition, \`directive @${name} on …\`, to ${subgraph}.`,
    };
  }
  if (links?.imports(name)) return { message, help: `The @link imports it as @${links.nameOf(name)}. Use that name.` };
  return {
    message,
    help: links?.federation
      ? `Add "@${name}" to the import list of the federation @link.`
      : `@${name} needs Federation 2. Add this, listing every federation directive that ${subgraph} uses:\nextend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: ["@${name}"])`,
  };
}

export const explainInvalidGraphql: Explainer = (conflict) => {
  if (conflict.message.startsWith("Invalid null value")) return explainCrash(conflict);
  if (conflict.subgraph === undefined) return explainInvalidMerge(conflict);
  const type = unknownTypeIn(conflict.message);
  if (type) return explainUnknownType(conflict, type);
  const directive = /^Unknown directive "@(\w+)"/.exec(conflict.message)?.[1];
  if (directive) return explainUnknownDirective(conflict, directive);
  if (!/can only be defined once|can be only one/.test(conflict.message)) return {};
  const definitions = conflict.index
    .all(conflict.coordinate, conflict.subgraph)
    .filter(({ node }) => !isTypeExtensionNode(node));
  return {
    sides: definitions.length > 1 ? definitions : [],
    help: "Keep one definition. To add to a type from another file, write `extend type`.",
  };
};
