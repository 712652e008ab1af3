import type { Translation } from "../artifact/translation.js";
import type { Location } from "../diagnostics/diagnostic.js";
import type { SourceText } from "../diagnostics/source.js";
import type { Adaptation } from "./config/adapt.js";
import type { ContractEntry } from "./config/contracts.js";
import type { LintLevels } from "./config/lint-levels.js";

/** One subgraph, read but not yet parsed. */
export interface SubgraphInput {
  readonly name: string;
  /** Empty when only `gateway.yaml` knows it. */
  readonly url: string;
  /** Its SDL, in one or more parts. Their order has no meaning. */
  readonly sources: readonly SourceText[];
  /** Its entry in `subgraphs.yaml`. */
  readonly declaredAt?: Location;
  /** Present for a plain service, whose `sources` are its own schema. */
  readonly adapt?: Adaptation | undefined;
  /** Present for a plain service from an artifact, whose `sources` are adapted already. */
  readonly translation?: Translation | undefined;
}

/** How the config says to ask a running subgraph for its schema. */
export interface IntrospectionSettings {
  readonly headers?: Readonly<Record<string, string>> | undefined;
  readonly timeout?: number | undefined;
}

/** All that composition needs, as plain data with nothing left to read. */
export interface Project {
  readonly subgraphs: readonly SubgraphInput[];
  /** Each gets an artifact beside the project's own. */
  readonly contracts?: readonly ContractEntry[] | undefined;
  /** The project's own artifact is this contract's, and not the whole graph's. */
  readonly narrowedTo?: ContractEntry | undefined;
  /** The levels that the config gives. They never reach the artifact. */
  readonly lint?: LintLevels | undefined;
  /** By subgraph. It holds secrets, so it stays apart from `subgraphs`, which are compared and cached. */
  readonly introspection?: ReadonlyMap<string, IntrospectionSettings> | undefined;
}
