import type { JsonObject } from "../json.js";
import type { SupergraphHook } from "../loader/hook.js";
import type { RequestContext } from "../request-context.js";
import type { Intercept } from "../subgraphs/client.js";
import type { Endpoint, SubgraphSettings } from "../subgraphs/endpoints.js";
import type { SubgraphHealth } from "../subgraphs/health.js";
import type { HealthSettings } from "../subgraphs/health-settings.js";
import type { Log } from "../telemetry/log.js";
import type { OverrideLabels } from "./compiled/override-labels.js";

/** The parameters of GraphQL over HTTP. */
export interface OperationRequest {
  readonly query: string;
  readonly operationName: string | undefined;
  readonly variables: JsonObject | undefined;
  readonly extensions: JsonObject | undefined;
  readonly allowsMutation: boolean;
}

export interface Answer {
  /** Only an `executed` operation reached subgraphs, and only its body has `data`. */
  readonly kind: "executed" | "request-error" | "mutation-not-allowed";
  /** A GraphQL response as JSON. */
  readonly body: string | Buffer;
}

export interface OperationResult extends Answer {
  /** The version that answered: the one that was live when the request began. */
  readonly version: string;
}

export interface Engine {
  /** The live version. Undefined until the first has loaded, and `execute` must wait for that. */
  readonly version: string | undefined;
  /** The subgraphs of the live version. */
  readonly endpoints: readonly Endpoint[];
  /** Rejects only on a bug. */
  execute(request: OperationRequest, context: RequestContext): Promise<OperationResult>;
  /** Asks each subgraph of the live version whether it is well. */
  probeSubgraphs(timeoutMs: number): Promise<SubgraphHealth[]>;
  /** Ends the requests that are left, and closes every connection to subgraphs. */
  stop(): Promise<void>;
}

export interface OperationLimits {
  readonly maxTokens: number;
  readonly maxNesting: number;
  readonly planningTimeoutMs: number;
}

export interface EngineOptions {
  readonly supergraphSdl: SupergraphHook;
  readonly subgraphs: SubgraphSettings;
  readonly health: HealthSettings;
  readonly limits: OperationLimits;
  readonly cacheBytes: number;
  readonly overrideLabels: OverrideLabels;
  readonly log: Log;
  readonly reloadsOften?: boolean;
  /** Only `dev` has one. No setting leads here, so `serve` cannot mock. */
  readonly intercept?: Intercept;
}

export type StartEngine = (options: EngineOptions) => Engine;
