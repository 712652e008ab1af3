import type { IncomingMessage } from "node:http";
import { allOf } from "../../diagnostics/diagnostic.js";
import type { Answer, EngineHooks, OperationParams } from "../engine/engine.js";
import type { RequestContext } from "../request-context.js";
import type { Entrance } from "../server/entrance.js";
import type { Reply } from "../server/reply.js";
import type { Intercept } from "../subgraphs/request.js";
import type { Snapshot } from "../telemetry/metrics/snapshot.js";
import type { CacheControls, Ending, Feature, Soon, Tokens, Trust } from "./feature.js";

/** Asks each in turn, until one refuses. */
function firstRefusal(
  features: readonly Feature[],
  ask: (feature: Feature) => Soon<Answer | undefined>,
): Soon<Answer | undefined> {
  let asked = 0;
  for (const feature of features) {
    const answer = ask(feature);
    asked += 1;
    if (answer instanceof Promise) return answer.then((refusal) => refusal ?? firstRefusal(features.slice(asked), ask));
    if (answer) return answer;
  }
  return undefined;
}

/** The first is the outermost. */
export function chain(intercepts: readonly (Intercept | undefined)[]): Intercept | undefined {
  return intercepts.reduceRight<Intercept | undefined>((inner, outer) => {
    if (!inner || !outer) return inner ?? outer;
    return (endpoint, request, send) => outer(endpoint, request, (passed) => inner(endpoint, passed, send));
  }, undefined);
}

/** The features that are on, in their fixed order. */
export class Pipeline {
  /** The part that runs inside an engine. */
  readonly hooks: EngineHooks;
  readonly tokens: Tokens | undefined;
  readonly cache: CacheControls | undefined;
  readonly #features: readonly Feature[];
  readonly #entering: readonly Feature[];
  readonly #admitting: readonly Feature[];
  readonly #resolving: readonly Feature[];
  /** Last first, so that a reply passes the features in the opposite order to its request. */
  readonly #responding: readonly Feature[];
  readonly #finishing: readonly Feature[];

  constructor(features: readonly Feature[]) {
    const having = (hook: keyof Feature) => features.filter((feature) => feature[hook]);
    const [guarding, observing] = [having("guard"), having("observe")];
    this.#features = features;
    this.tokens = having("tokens")[0]?.tokens;
    this.cache = having("cache")[0]?.cache;
    this.#entering = having("entrance");
    this.#admitting = having("admit");
    this.#resolving = having("resolve");
    this.#responding = having("respond").reverse();
    this.#finishing = having("finish");
    this.hooks = {
      guard: (operation, variables, context) =>
        firstRefusal(guarding, (feature) => feature.guard?.(operation, variables, context)),
      intercept: chain(features.map(({ intercept }) => intercept)),
      around: having("around")[0]?.around,
      vet: async (artifact) => allOf(await Promise.all(features.flatMap((feature) => feature.vet?.(artifact) ?? []))),
      observe(event) {
        for (const feature of observing) feature.observe?.(event);
      },
      policies: new Map(features.flatMap(({ policies = [] }) => [...policies])),
      identifies: features.some(({ identifies }) => identifies),
    };
  }

  entranceFor(request: IncomingMessage, path: string): Entrance | undefined {
    for (const feature of this.#entering) {
      const entrance = feature.entrance?.(request, path);
      if (entrance) return entrance;
    }
    return undefined;
  }

  turnAway(given: Reply, context: RequestContext): Reply {
    return this.#features.reduceRight((reply, feature) => feature.turnAway?.(reply, context) ?? reply, given);
  }

  admit(context: RequestContext): Soon<Answer | undefined> {
    return firstRefusal(this.#admitting, (feature) => feature.admit?.(context));
  }

  async resolve(given: OperationParams, context: RequestContext): Promise<OperationParams | Answer> {
    let params = given;
    for (const feature of this.#resolving) {
      const soon = feature.resolve?.(params, context) ?? params;
      const resolved = soon instanceof Promise ? await soon : soon;
      if ("body" in resolved) return resolved;
      params = resolved;
    }
    return params;
  }

  async respond(given: Reply, context: RequestContext): Promise<Reply> {
    let reply = given;
    for (const feature of this.#responding) {
      const soon = feature.respond?.(reply, context) ?? reply;
      reply = soon instanceof Promise ? await soon : soon;
    }
    return reply;
  }

  trustIn(origin: string): Trust | undefined {
    return this.#features.find(({ trustIn }) => trustIn)?.trustIn?.(origin);
  }

  subscribed(context: RequestContext): void {
    for (const feature of this.#features) feature.subscribed?.(context);
  }

  /** Never throws. Features free what a request holds here, so one that fails must not keep the others from it. */
  finish(ending: Ending, context: RequestContext, onCrash: (error: unknown, context: RequestContext) => void): void {
    for (const feature of this.#finishing) {
      try {
        feature.finish?.(ending, context);
      } catch (error) {
        onCrash(error, context);
      }
    }
  }

  async metrics(): Promise<Snapshot> {
    return (await Promise.all(this.#features.map((feature) => feature.metrics?.() ?? []))).flat();
  }

  async stop(): Promise<void> {
    await Promise.all(this.#features.map((feature) => feature.stop?.()));
  }
}
