import { type ASTNode, type DefinitionNode, isTypeDefinitionNode, Kind, parse, parseType, visit } from "graphql";
import type { ComposerInput } from "../composer/run-composer.js";
import { type Element, ownerName } from "../sdl/schema-index.js";
import type { Conflict } from "./conflict.js";
import { unknownTypeIn } from "./explainers/invalid-graphql.js";
import { kindOf } from "./explainers/mismatch.js";
import { sharingSides } from "./explainers/sharing.js";
import { namedTypeOf, roleOf } from "./subgraph-facts.js";

/** A change to a copy of one subgraph: a node replaced or dropped (`null`), a definition added, or a type renamed. */
export type Edit = { readonly subgraph: string } & (
  | { readonly at: ASTNode; readonly change: (node: ASTNode) => ASTNode | null }
  | { readonly add: string }
  | { readonly rename: string; readonly to: string }
);

/** Edits that get the composer past one error, so that its later stages can run. They never reach an artifact. */
export interface Stopgap {
  readonly edits: readonly Edit[];
  /** The coordinates that no longer mean what the user wrote. */
  readonly alters: readonly string[];
}

type Improviser = (conflict: Conflict) => Stopgap | undefined;

function editEach(
  conflict: Conflict,
  sides: readonly Element[],
  change: (node: ASTNode, side: Element) => ASTNode | null,
): Stopgap {
  const edits = sides.map((side) => ({
    subgraph: side.subgraph,
    at: side.node,
    change: (node: ASTNode) => change(node, side),
  }));
  return { edits, alters: [conflict.coordinate] };
}

const share: Improviser = (conflict) =>
  editEach(
    conflict,
    sharingSides(conflict).filter((side) => roleOf(conflict, side) === "exclusive"),
    (node, { links }) => {
      if (node.kind !== Kind.FIELD_DEFINITION) return node;
      const name = { kind: Kind.NAME, value: links.nameOf("shareable") } as const;
      return { ...node, directives: [...(node.directives ?? []), { kind: Kind.DIRECTIVE, name }] };
    },
  );

/** Gives every side one optional type without a default: the named type that they share, or else `String`. */
const level: Improviser = (conflict) => {
  const sides = conflict.index.all(conflict.coordinate);
  const names = new Set(sides.map(({ node }) => ("type" in node ? namedTypeOf(node.type) : "")));
  const type = parseType(names.size === 1 ? [...names].join() : "String", { noLocation: true });
  return editEach(conflict, sides, (node) => {
    if (node.kind === Kind.INPUT_VALUE_DEFINITION) return { ...node, type, defaultValue: undefined };
    return node.kind === Kind.FIELD_DEFINITION ? { ...node, type } : node;
  });
};

const addEnumValue: Improviser = ({ index, coordinate }) => {
  const [type = "", value] = coordinate.split(".");
  const lacking = index.sides(type).filter(({ subgraph }) => !index.in(subgraph, coordinate));
  return {
    edits: lacking.map(({ subgraph }) => ({ subgraph, add: `extend enum ${type} { ${value} }` })),
    alters: [coordinate],
  };
};

const addMember: Improviser = ({ index, coordinate, code }) => {
  const add =
    code === "EMPTY_MERGED_ENUM_TYPE"
      ? `extend enum ${coordinate} { STOPGAP }`
      : `extend input ${coordinate} { stopgap: Int }`;
  return { edits: index.sides(coordinate).map(({ subgraph }) => ({ subgraph, add })), alters: [coordinate] };
};

const separateKinds: Improviser = ({ index, coordinate }) => {
  const edits = index.sides(coordinate).map((side) => ({
    subgraph: side.subgraph,
    rename: coordinate,
    to: `${coordinate}_${kindOf(index, side).replaceAll(" ", "_")}`,
  }));
  return { edits, alters: [coordinate, ...edits.map(({ to }) => to)] };
};

function dropDirective(conflict: Conflict, directive: "external" | "inaccessible" | "override"): Stopgap {
  return editEach(conflict, conflict.index.all(conflict.coordinate), (node, { links }) =>
    visit(node, { Directive: ({ name }) => (name.value === links.nameOf(directive) ? null : undefined) }),
  );
}

/** Whatever a subgraph applies wrongly is dropped, which may change what its whole type means. */
const dropBlamedDirectives: Improviser = ({ nodes, subgraph, coordinate }) => {
  const directives = nodes.filter((node) => node.kind === Kind.DIRECTIVE && node.name.value !== "link");
  if (subgraph === undefined || directives.length === 0) return undefined;
  return { edits: directives.map((at) => ({ subgraph, at, change: () => null })), alters: [ownerName(coordinate)] };
};

const defineUnknownType: Improviser = (conflict) => {
  const { message, subgraph } = conflict;
  const type = unknownTypeIn(message);
  if (!type || subgraph === undefined) return dropBlamedDirectives(conflict);
  return { edits: [{ subgraph, add: `scalar ${type}` }], alters: [type] };
};

const improvisers: Readonly<Record<string, Improviser>> = {
  INVALID_GRAPHQL: defineUnknownType,
  INVALID_FIELD_SHARING: share,
  TYPE_KIND_MISMATCH: separateKinds,
  FIELD_TYPE_MISMATCH: level,
  FIELD_ARGUMENT_TYPE_MISMATCH: level,
  FIELD_ARGUMENT_DEFAULT_MISMATCH: level,
  INPUT_FIELD_DEFAULT_MISMATCH: level,
  EXTERNAL_TYPE_MISMATCH: level,
  EXTERNAL_ARGUMENT_TYPE_MISMATCH: level,
  EXTERNAL_ARGUMENT_DEFAULT_MISMATCH: level,
  REQUIRED_ARGUMENT_MISSING_IN_SOME_SUBGRAPH: level,
  REQUIRED_INPUT_FIELD_MISSING_IN_SOME_SUBGRAPH: level,
  ENUM_VALUE_MISMATCH: addEnumValue,
  EMPTY_MERGED_ENUM_TYPE: addMember,
  EMPTY_MERGED_INPUT_TYPE: addMember,
  EXTERNAL_UNUSED: (conflict) =>
    editEach(conflict, conflict.index.all(conflict.coordinate, conflict.subgraph), () => null),
  EXTERNAL_MISSING_ON_BASE: (conflict) => ({
    ...dropDirective(conflict, "external"),
    alters: [ownerName(conflict.coordinate)],
  }),
  OVERRIDE_FROM_SELF_ERROR: (conflict) => dropDirective(conflict, "override"),
  OVERRIDE_SOURCE_HAS_OVERRIDE: (conflict) => dropDirective(conflict, "override"),
  OVERRIDE_LABEL_INVALID: (conflict) => dropDirective(conflict, "override"),
  REFERENCED_INACCESSIBLE: (conflict) => dropDirective(conflict, "inaccessible"),
  REQUIRED_INACCESSIBLE: (conflict) => dropDirective(conflict, "inaccessible"),
  IMPLEMENTED_BY_INACCESSIBLE: (conflict) => dropDirective(conflict, "inaccessible"),
};

export function stopgapFor(conflict: Conflict): Stopgap | undefined {
  const stopgap = (improvisers[conflict.code] ?? dropBlamedDirectives)(conflict);
  return stopgap?.edits.length ? stopgap : undefined;
}

/** Copies of a node keep its `loc`, which is how an edit finds it again in a later round. */
export function applyEdits(input: ComposerInput, edits: readonly Edit[]): ComposerInput {
  const additions = new Set(edits.flatMap((edit) => ("add" in edit ? [edit.add] : [])));
  const added: DefinitionNode[] = [...additions].flatMap((sdl) => parse(sdl, { noLocation: true }).definitions);
  const renames = new Map(edits.flatMap((edit) => ("rename" in edit ? [[edit.rename, edit.to]] : [])));
  const changes = edits.filter((edit) => "at" in edit);

  const document = visit(
    { ...input.document, definitions: [...input.document.definitions, ...added] },
    {
      leave(node: ASTNode): ASTNode | null {
        let result: ASTNode | null = node;
        for (const { at, change } of changes) {
          if (result && at.loc && at.loc === node.loc && at.kind === node.kind) result = change(result);
        }
        const namesType =
          result &&
          "name" in result &&
          (result.kind === Kind.NAMED_TYPE || isTypeDefinitionNode(result) || result.kind.endsWith("TypeExtension"));
        if (!result || !namesType || !("name" in result) || !result.name) return result;
        const value = renames.get(result.name.value);
        return value ? { ...result, name: { ...result.name, value } } : result;
      },
    },
  );
  return { ...input, document };
}
