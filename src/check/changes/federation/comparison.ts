import type { Change } from "../change.js";
import type { Sources } from "../places.js";
import type { FederationFacts } from "./facts.js";

export interface FederationComparison {
  readonly before: FederationFacts;
  readonly after: FederationFacts;
  readonly sources: Sources;
}

export type FederationRule = (comparison: FederationComparison) => Iterable<Change>;
