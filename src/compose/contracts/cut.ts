import { buildApiSchema } from "../../artifact/api-schema.js";
import { type Artifact, createArtifact } from "../../artifact/artifact.js";
import { after, allOf, fail, hasErrors, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import type { ContractEntry } from "../config/contracts.js";
import type { SchemaIndex } from "../sdl/schema-index.js";
import { hiddenBy } from "./hide.js";
import { markHidden } from "./mark.js";
import { obstaclesTo } from "./obstacles.js";
import { type Outline, outlineOf } from "./outline.js";
import { unknownTags } from "./unknown-tags.js";

const MAX_PLACES = 5;

/** Gives the places of the subgraphs' SDL. It is called only when there is an error to place. */
export type IndexSource = () => SchemaIndex;

/** A contract's artifact, whether or not the graph has the tags that it names. */
export function applyContract(
  whole: Artifact,
  contract: ContractEntry,
  indexOf: IndexSource,
  outline: Outline = outlineOf(whole),
): Outcome<Artifact> {
  const { name, declaredAt } = contract;
  const declaration = declaredAt ? [{ ...declaredAt, label: "the contract" }] : [];
  const hidden = hiddenBy(contract, outline);
  const obstacles = obstaclesTo(hidden, outline);
  if (obstacles.length > 0) {
    const index = indexOf();
    const placesOf = (coordinate: string) =>
      index
        .sides(coordinate)
        .slice(0, MAX_PLACES)
        .flatMap(({ node }) => index.locate(node) ?? []);
    return fail(
      obstacles.map(({ code, predicate, coordinates, help }) =>
        problem(code, `Contract ${name} ${predicate}.`, {
          coordinate: coordinates[0],
          locations: [...coordinates.flatMap(placesOf), ...declaration],
          help,
        }),
      ),
    );
  }

  const supergraphSdl = markHidden(hidden, outline);
  const faults = buildApiSchema(supergraphSdl).diagnostics.map(({ message }) =>
    problem("CONTRACT_INVALID", `Contract ${name} cannot be cut. ${message}`, {
      locations: declaration,
      help: "Change the tags of the element that is named.",
    }),
  );
  return faults.length > 0 ? fail(faults) : succeed(createArtifact(supergraphSdl, whole.subgraphs, contract));
}

/** Each contract's artifact, cut from that of the whole graph without composing again. */
export function cutContracts(
  whole: Artifact,
  contracts: readonly ContractEntry[],
  indexOf: IndexSource,
): Outcome<Artifact[]> {
  if (contracts.length === 0) return succeed([]);
  const outline = outlineOf(whole);
  return allOf(
    contracts.map((contract) => {
      const unknown = unknownTags(contract, outline);
      return hasErrors(unknown) ? fail(unknown) : after(unknown, applyContract(whole, contract, indexOf, outline));
    }),
  );
}

/** The whole graph's artifact, or with a contract, that contract's in its place. */
export function narrowTo(contract: ContractEntry | undefined, whole: Artifact, index: SchemaIndex): Outcome<Artifact> {
  const cut = cutContracts(whole, contract ? [contract] : [], () => index);
  return cut.ok ? succeed(cut.value[0] ?? whole, cut.diagnostics) : cut;
}
