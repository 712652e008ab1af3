import { Kind } from "graphql";
import { closest } from "../../../diagnostics/wording.js";
import { applicationsOf, type Element } from "../../sdl/schema-index.js";
import type { Conflict, Explainer, Side } from "../conflict.js";
import { fieldSetOf, subgraphsOf, typeTextOf } from "../subgraph-facts.js";

/** The directive itself, found again when the rewriting of Federation 1 has replaced it. */
function directiveSides({ nodes, index, coordinate, subgraph, code, message }: Conflict): Side[] {
  const blamed = nodes.filter((node) => node.kind === Kind.DIRECTIVE && index.locate(node));
  if (blamed.length > 0) return blamed.map((node) => ({ node }));
  const name = code.startsWith("KEY") ? "key" : code.startsWith("REQUIRES") ? "requires" : "provides";
  const applied = index.all(coordinate, subgraph).flatMap((element) => applicationsOf(element, name));
  const quoted = applied.filter((directive) => message.includes(`"${fieldSetOf(directive)}"`));
  return (quoted.length > 0 ? quoted : applied).map((node) => ({ node }));
}

function fixUnknownField({ index, subgraph, code }: Conflict, type: string, field: string): string {
  const own = index.members(type).filter((member) => member.subgraph === subgraph);
  const elsewhere: readonly Element[] = index.sides(`${type}.${field}`);
  const [original] = elsewhere;
  if (original) {
    const external = code.startsWith("KEY") ? "" : " @external";
    return `Add \`${field}: ${typeTextOf(original)}${external}\` to ${type} in ${subgraph}, to match ${subgraphsOf(elsewhere)}.`;
  }
  const match = closest(
    field,
    own.map(({ node }) => node.name.value),
  );
  return match ? `Did you mean ${match}?` : `Add ${field} to ${type} in ${subgraph}, or take it out of the field set.`;
}

export const explainFieldSet: Explainer = (conflict) => {
  const { message, subgraph } = conflict;
  const sides = directiveSides(conflict);
  const [, field, type] = /Cannot query field "(\w+)" on type "(\w+)"/.exec(message) ?? [];
  if (field && type) {
    return {
      sides,
      message: message.replace(/ \((the|if the) field (should|is defined).*$/s, "."),
      help: fixUnknownField(conflict, type, field),
    };
  }
  const notExternal = /field "([\w.]+)" should not be part of a (@\w+)/.exec(message);
  if (!notExternal) return { sides };
  return {
    sides,
    help: `If another subgraph resolves ${notExternal[1]}, mark it @external in ${subgraph}. Otherwise take it out of ${notExternal[2]}.`,
  };
};
