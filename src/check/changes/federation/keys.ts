import { argumentOf } from "../../../compose/sdl/links.js";
import { applicationsOf } from "../../../compose/sdl/schema-index.js";
import { type Focus, placesIn } from "../places.js";
import type { FederationRule } from "./comparison.js";
import { type KeyFacts, tidyFieldSet } from "./facts.js";

const sameAs = (key: KeyFacts) => (other: KeyFacts) => other.subgraph === key.subgraph && other.fields === key.fields;

function applicationOf({ fields }: KeyFacts): Focus {
  return (element) =>
    applicationsOf(element, "key").filter(
      (key) => tidyFieldSet([argumentOf(key, "fields")].flat().join(" ")) === fields,
    );
}

/** Keys that come or go with their type, or with their whole subgraph, are not listed again. */
export const compareKeys: FederationRule = function* ({ before, after, sources }) {
  for (const [coordinate, keys] of after.keys) {
    const oldKeys = before.keys.get(coordinate);
    if (!oldKeys) continue;
    const about = (key: KeyFacts, predicate: string) => ({
      coordinate,
      message: `The key "${key.fields}" of ${coordinate} ${predicate} in ${key.subgraph}.`,
      locations: placesIn(sources, key.subgraph, coordinate, applicationOf(key)),
    });
    for (const key of oldKeys.filter((key) => after.urls.has(key.subgraph) && !keys.some(sameAs(key)))) {
      yield { code: "KEY_REMOVED", criticality: "dangerous", from: key.fields, ...about(key, "was removed") };
    }
    for (const key of keys.filter(({ subgraph }) => before.urls.has(subgraph))) {
      const old = oldKeys.find(sameAs(key));
      if (!old) yield { code: "KEY_ADDED", criticality: "safe", to: key.fields, ...about(key, "was added") };
      else if (old.resolvable !== key.resolvable) {
        const predicate = `is ${key.resolvable ? "now" : "no longer"} resolvable`;
        yield { code: "KEY_RESOLVABLE_CHANGED", criticality: "dangerous", ...about(key, predicate) };
      }
    }
  }
};
