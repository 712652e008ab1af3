import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { JsonObject } from "../json.js";
import type { SupergraphHook } from "../loader/hook.js";
import type { EngineEvent, Policy, Soon } from "../pipeline/feature.js";
import type { RequestContext } from "../request-context.js";
import type { Endpoint, SubgraphSettings } from "../subgraphs/endpoints.js";
import type { SubgraphHealth } from "../subgraphs/health.js";
import type { HealthSettings } from "../subgraphs/health-settings.js";
import type { Intercept } from "../subgraphs/request.js";
import type { Log } from "../telemetry/log.js";
import type { OverrideLabels } from "./compiled/override-labels.js";
import type { Around } from "./compiled/planned-run.js";
import type { OperationFacts } from "./facts.js";
import type { OperationLimits } from "./operation-limits.js";
import type { AcceptedStreams, ResultStream } from "./stream.js";

/** The parameters of GraphQL over HTTP. */
export interface OperationParams {
  /** Absent when the request names a stored operation. */
  readonly query: string | undefined;
  /** `documentId`, or Relay's `doc_id` or `id`. */
  readonly documentId?: string | undefined;
  readonly operationName: string | undefined;
  readonly variables: JsonObject | undefined;
  readonly extensions: JsonObject | undefined;
  readonly allowsMutation: boolean;
  /** Without it, none. */
  readonly streams?: AcceptedStreams | undefined;
}

export interface OperationRequest extends OperationParams {
  readonly query: string;
}

export interface Answer {
  /** Only an `executed` operation reached subgraphs, and only its body has `data`. `handled` is a feature's own answer. */
  readonly kind: "executed" | "request-error" | "handled";
  /** A GraphQL response as JSON. */
  readonly body: string | Buffer;
  /** Without it, the kind and the client's media type decide. */
  readonly status?: number | undefined;
  /** Names and values, in turn. */
  readonly headers?: readonly string[] | undefined;
  /** In place of the body. */
  readonly stream?: ResultStream | undefined;
  /** Work with subgraphs that goes on after the answer, and keeps its version alive. It never rejects. */
  readonly unfinished?: Promise<unknown> | undefined;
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

/** What the pipeline does inside an engine. */
export interface EngineHooks {
  guard(operation: OperationFacts, variables: JsonObject, context: RequestContext): Soon<Answer | undefined>;
  readonly intercept: Intercept | undefined;
  /** May answer in place of a subgraph, as the mocks of `dev` do. */
  readonly standIn?: Intercept;
  readonly around: Around | undefined;
  vet(artifact: Artifact): Promise<Outcome<unknown>>;
  observe(event: EngineEvent): void;
  readonly policies: ReadonlyMap<string, Policy>;
  /** Whether any request can have claims. */
  readonly identifies: boolean;
}

export interface EngineOptions {
  readonly supergraphSdl: SupergraphHook;
  readonly subgraphs: SubgraphSettings;
  readonly health: HealthSettings;
  readonly limits: OperationLimits;
  readonly cacheBytes: number;
  readonly overrideLabels: OverrideLabels;
  readonly log: Log;
  readonly scopesClaim: string;
  /** Versions change often, and a policy without a rule denies its fields in place of the whole graph. */
  readonly isDev?: boolean;
  readonly hooks: EngineHooks;
}

export type StartEngine = (options: EngineOptions) => Engine;
