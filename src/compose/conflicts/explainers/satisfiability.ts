import type { ValidationError } from "@apollo/composition";
import { operationToDocument } from "@apollo/federation-internals";
import { print } from "graphql";
import { listOf } from "../../../diagnostics/wording.js";
import { applicationsOf, type Element, ownerName } from "../../sdl/schema-index.js";
import { type Conflict, type Explainer, type Explanation, type Side, sideAt } from "../conflict.js";
import { fieldSetOf, keysOf, resolvingSides, selectedCoordinates, subgraphsOf } from "../subgraph-facts.js";

/** The fields, and the types of fragments, that a path passes through. */
export function coordinatesAlong(path: ValidationError["supergraphUnsatisfiablePath"]): string[] {
  return [...path].flatMap(([{ transition }]) => {
    if (transition.kind === "FieldCollection") return [transition.definition.coordinate];
    return transition.kind === "DownCast" ? [transition.castedType.name] : [];
  });
}

interface Hop {
  readonly conflict: Conflict;
  /** The subgraphs that hold the object when the query gets stuck. */
  readonly starts: readonly string[];
  /** The field that is out of reach, in each subgraph that resolves it. */
  readonly owners: readonly Element[];
}

/** A key that the starting subgraphs can supply: one that they declare, or else a likely field of theirs. */
function keyToAdd({ conflict: { index }, starts }: Hop, type: string, owner: string): string | undefined {
  const hasFields = (subgraph: string, fields: string) =>
    selectedCoordinates(index, type, fields).every((field) => index.in(subgraph, field));
  const declared = keysOf(index, type).map(({ fields }) => fields);
  const likely = index
    .members(type)
    .map(({ node }) => node.name.value)
    .filter((name) => /^(id|uuid|key)$|Id$/.test(name));
  const usable = [...declared, ...likely].filter((fields) => starts.every((start) => hasFields(start, fields)));
  return usable.find((fields) => hasFields(owner, fields)) ?? usable[0];
}

function explainHop(hop: Hop, owner: Element): { cause: string; sides: Side[]; help: string } {
  const { index } = hop.conflict;
  const { subgraph, coordinate } = owner;
  const type = ownerName(coordinate);
  const starts = listOf(hop.starts);
  const keys = keysOf(index, type, subgraph);
  const resolvable = keys.filter((key) => key.resolvable);
  const added = keyToAdd(hop, type, subgraph);
  const lacks = added ? selectedCoordinates(index, type, added).filter((field) => !index.in(subgraph, field)) : [];
  const addKey = `Add @key(fields: "${added ?? "…"}") to ${type} in ${subgraph}, with ${listOf([...lacks, "a reference resolver"])}.`;

  if (keys.length === 0) {
    return {
      cause: `${type} has no @key in ${subgraph}`,
      sides: [sideAt(index.in(subgraph, type), "has no @key")],
      help: `${addKey} Or define ${coordinate} in ${starts} too, and mark it @shareable.`,
    };
  }
  if (resolvable.length === 0) {
    return {
      cause: `every @key of ${type} in ${subgraph} has resolvable: false`,
      sides: keys.map(({ node }) => ({ node, label: "cannot be used to enter this subgraph" })),
      help: `Remove resolvable: false from the @key of ${type} in ${subgraph}, and give it a reference resolver.`,
    };
  }
  const wanted = listOf(
    resolvable.map(({ fields }) => `"${fields}"`),
    "or",
  );
  const alternative = added && !resolvable.some(({ fields }) => fields === added) ? `${addKey} Or resolve` : "Resolve";
  return {
    cause: `${subgraph} looks ${type} up by ${wanted}, which ${starts} cannot supply`,
    sides: resolvable.map(({ node }) => ({ node, label: `${starts} cannot supply this key` })),
    help: `${alternative} the fields of ${wanted} in ${starts}, without @external or an @override elsewhere.`,
  };
}

function explainRequires({ conflict, owners, starts }: Hop): Explanation {
  const { index, coordinate } = conflict;
  const type = ownerName(coordinate);
  const requires = owners.flatMap((owner) => applicationsOf(owner, "requires"));
  const needed = requires
    .flatMap((directive) => selectedCoordinates(index, type, fieldSetOf(directive)))
    .map((field) => resolvingSides(conflict, field))
    .filter(
      (sides) =>
        !sides.some(
          (side) => starts.includes(side.subgraph) || owners.some(({ subgraph }) => subgraph === side.subgraph),
        ),
    )
    .flat();
  const isEnterable = ({ subgraph, coordinate }: Element) =>
    keysOf(index, ownerName(coordinate), subgraph).some(
      ({ resolvable, fields }) =>
        resolvable &&
        selectedCoordinates(index, ownerName(coordinate), fields).every((field) =>
          starts.some((start) => index.in(start, field)),
        ),
    );
  const blocked = needed.filter((side) => !isEnterable(side));
  const [first] = blocked;
  const hop = first && explainHop({ conflict, starts, owners: blocked }, first);
  const fields = listOf(requires.map((directive) => `"${fieldSetOf(directive)}"`));
  return {
    message: `${coordinate} requires ${fields} in ${subgraphsOf(owners)}, which cannot be fetched first${hop ? `: ${hop.cause}` : ""}.`,
    sides: [
      ...requires.map((node) => ({ node })),
      ...(first ? blocked : needed).map((side) => sideAt(side, "required")),
      ...(hop?.sides ?? []),
    ],
    help:
      hop?.help ??
      `Give ${type} a resolvable @key in each of these subgraphs, and check that no @requires leads back to ${coordinate}.`,
  };
}

function explainUnreachable(hop: Hop): Explanation {
  const { conflict, owners, starts } = hop;
  const hops = owners.map((owner) => explainHop(hop, owner));
  return {
    message: `${conflict.coordinate} cannot be reached from ${listOf(starts)}: ${hops.map(({ cause }) => cause).join("; ")}.`,
    sides: [...owners.map((owner) => sideAt(owner, "resolved here")), ...hops.flatMap(({ sides }) => sides)],
    help: hops[0]?.help,
  };
}

/** The composer's own reasons, less those about subgraphs that it only tried as a detour. */
function explainOtherwise({ conflict, owners, starts }: Hop): Explanation {
  const involved = [...starts, ...owners.map(({ subgraph }) => subgraph)];
  const reasons = conflict.message
    .split(/\n(?=- from subgraph )/)
    .filter((reason) => involved.some((name) => reason.startsWith(`- from subgraph "${name}"`)));
  const help = /required context/.test(conflict.message)
    ? "Make every path to this field pass through a type with the @context that it names."
    : /@interfaceObject/.test(conflict.message)
      ? "Give the interface a resolvable @key in a subgraph that has all its implementations, and the same @key to each @interfaceObject."
      : undefined;
  return {
    message: [`${conflict.coordinate} cannot be reached from ${listOf(starts)}:`, ...reasons].join("\n"),
    sides: owners.map((owner) => sideAt(owner)),
    help,
  };
}

/** A mutation that several subgraphs share fails as a whole, with one nested error for each of them. */
function explainSharedMutation(conflict: Conflict): Explanation {
  return {
    sides: resolvingSides(conflict).map((side) => sideAt(side)),
    help: "A mutation runs in one subgraph, so all of its result must be reachable from there. Give the result type a @key, or keep the mutation in one subgraph.",
  };
}

export const explainUnsatisfiable: Explainer = (general) => {
  const { unsatisfiable, index, message } = general;
  if (!unsatisfiable) return explainSharedMutation(general);

  const coordinate = coordinatesAlong(unsatisfiable.supergraphUnsatisfiablePath).at(-1) ?? "";
  const conflict = { ...general, coordinate };
  const arrivals = unsatisfiable.subgraphsPaths.map((path) => ({
    subgraph: path.tail.source,
    field: coordinatesAlong(path).findLast((step) => step.includes(".")) ?? coordinate,
    type: path.tail.type.name,
  }));
  const starts = [...new Set(arrivals.map(({ subgraph }) => subgraph))].sort();
  const resolving = resolvingSides(conflict);
  const overridden = (side: Element) => message.includes("is overridden by") && starts.includes(side.subgraph);
  const hop = { conflict, starts, owners: resolving.filter((side) => !overridden(side)) };

  const isPlainHop =
    coordinate.includes(".") &&
    hop.owners.length > 0 &&
    !/@interfaceObject|required context|override condition|@require /.test(message);
  const explain = message.includes("cannot satisfy @require")
    ? explainRequires
    : isPlainHop
      ? explainUnreachable
      : explainOtherwise;
  const explanation = explain(hop);
  const origins = arrivals.map(({ subgraph, field, type }) => {
    const origin = index.in(subgraph, field);
    return origin ? sideAt(origin, `the ${type} comes from here`) : sideAt(index.in(subgraph, type));
  });
  return {
    ...explanation,
    coordinate,
    query: print(operationToDocument(unsatisfiable.witness)),
    sides: [...(explanation.sides ?? []), ...origins],
  };
};
