import { createHash } from "node:crypto";
import { Subgraph, type Subgraphs, upgradeSubgraphsIfNecessary } from "@apollo/federation-internals";
import type { GraphQLError } from "graphql";
import type { ComposerMemory } from "./composer-memory.js";
import { subgraphsOf } from "./subgraph-list.js";

type Upgrade = { readonly subgraphs: Subgraphs; readonly errors?: undefined } | { readonly errors: GraphQLError[] };

/** Shows the upgrader a subgraph as it was written, without asking for it to be upgraded. */
class Bystander extends Subgraph {
  override isFed2Subgraph(): boolean {
    return true;
  }
}

const outlines = new WeakMap<Subgraph, ReadonlyMap<string, string>>();

/** By coordinate, all that the upgrade of another subgraph reads of this one. */
function outlineOf(subgraph: Subgraph): ReadonlyMap<string, string> {
  const known = outlines.get(subgraph);
  if (known) return known;
  const outline = new Map<string, string>();
  const metadata = subgraph.metadata();
  for (const type of [...subgraph.schema.objectTypes(), ...subgraph.schema.interfaceTypes()]) {
    const keys = type.appliedDirectivesOf(metadata.keyDirective());
    outline.set(type.name, `${type.kind} ${type.hasNonExtensionElements()} ${keys}`);
    for (const field of type.fields()) {
      const external = [metadata.isFieldExternal(field), metadata.isFieldPartiallyExternal(field)];
      outline.set(field.coordinate, `${external} ${field.appliedDirectives}`);
    }
  }
  outlines.set(subgraph, outline);
  return outline;
}

/** Gives a digest of what all subgraphs say about the types and fields of one. */
function surveyor(built: readonly Subgraph[]): (subgraph: Subgraph) => string {
  const digest = (text: string) => createHash("sha256").update(text).digest("base64");
  const sides = new Map<string, string>();
  for (const subgraph of built) {
    for (const [coordinate, text] of outlineOf(subgraph)) {
      const earlier = sides.get(coordinate);
      const side = `${subgraph.name} ${text}`;
      sides.set(coordinate, earlier === undefined ? side : digest(`${earlier}\n${side}`));
    }
  }
  return (subgraph) => digest([...outlineOf(subgraph).keys()].map((coordinate) => sides.get(coordinate)).join("\n"));
}

/** Rewrites Federation 1 subgraphs to Federation 2, except those that were rewritten in the same surroundings before. */
export function upgradeChanged(built: readonly Subgraph[], memory: ComposerMemory): Upgrade {
  const old = built.filter((subgraph) => !subgraph.isFed2Subgraph());
  // The upgrader checks interface objects against the subgraphs that it upgrades in the same call.
  const hasInterfaceObject = built.some(
    (subgraph) => [...subgraph.metadata().interfaceObjectDirective().applications()].length > 0,
  );
  if (old.length === 0 || hasInterfaceObject) return upgradeSubgraphsIfNecessary(subgraphsOf(built));

  const surroundingsOf = surveyor(built);
  const stale = new Map(
    old
      .map((subgraph) => [subgraph, surroundingsOf(subgraph)] as const)
      .filter(([subgraph, surroundings]) => memory.upgrades.get(subgraph)?.surroundings !== surroundings),
  );
  if (stale.size < old.length) memory.count("upgrade kept");
  const result = upgradeSubgraphsIfNecessary(
    subgraphsOf(built.map((one) => (stale.has(one) ? one : new Bystander(one.name, one.url, one.schema)))),
  );
  if (result.errors) return result;
  for (const [subgraph, surroundings] of stale) {
    const upgraded = result.subgraphs.get(subgraph.name);
    if (upgraded) memory.upgrades.set(subgraph, { surroundings, upgraded });
  }
  return { subgraphs: subgraphsOf(built.map((subgraph) => memory.upgrades.get(subgraph)?.upgraded ?? subgraph)) };
}
