import { type ASTNode, Kind, parse, print, visit } from "graphql";
import { type Hidden, isShown } from "./hide.js";
import type { Outline } from "./outline.js";

const LOCATIONS =
  "FIELD_DEFINITION | OBJECT | INTERFACE | UNION | ARGUMENT_DEFINITION | SCALAR | ENUM | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION";

/** The link and the definition for a supergraph that has no `@inaccessible`, under a name that is free. */
function linkInaccessible({ parts, features }: Outline) {
  let name = "inaccessible";
  while (parts.has(`@${name}`) || features.owns(`@${name}`)) name += "X";
  const alias = name === "inaccessible" ? "" : `, as: "${name}"`;
  const link = `@${features.directiveName("link")}(url: "https://specs.apollo.dev/inaccessible/v0.2"${alias}, for: SECURITY)`;
  const [schema, ...definitions] = parse(`extend schema ${link} directive @${name} on ${LOCATIONS}`).definitions;
  return { name, definitions, links: schema?.kind === Kind.SCHEMA_EXTENSION ? (schema.directives ?? []) : [] };
}

/** The supergraph with `@inaccessible` on what is hidden. Nothing is deleted, so the planner still has every field. */
export function markHidden(hidden: Hidden, outline: Outline): string {
  const outermost = [...hidden.keys()].filter((part) => !part.isInaccessible && isShown(part.parent, hidden));
  const marked = new Set<ASTNode>(outermost.map(({ node }) => node));
  const linked = outline.features.directiveName("inaccessible");
  const { name, definitions, links } = linked
    ? { name: linked, definitions: [], links: [] }
    : linkInaccessible(outline);
  const mark = { kind: Kind.DIRECTIVE, name: { kind: Kind.NAME, value: name } } as const;

  const document = visit(outline.document, {
    enter(node) {
      if (!("directives" in node)) return undefined;
      const added = node.kind === Kind.SCHEMA_DEFINITION ? links : marked.has(node) ? [mark] : [];
      return added.length > 0 ? { ...node, directives: [...(node.directives ?? []), ...added] } : undefined;
    },
  });
  return `${print({ ...document, definitions: [...document.definitions, ...definitions] })}\n`;
}
