import type { Feature, Policy } from "../pipeline/feature.js";
import type { RequestContext } from "../request-context.js";
import { Rejection } from "../server/rejection.js";
import type { Reply } from "../server/reply.js";
import { changeEachResponse } from "../subgraphs/each-response.js";
import type { SubgraphReply } from "../subgraphs/exchange.js";
import { pairsOf, replacingHeaders } from "../subgraphs/headers/pairs.js";
import type { Intercept, OutgoingRequest } from "../subgraphs/request.js";
import type { Log } from "../telemetry/log.js";
import { within } from "./deadline.js";
import type { GatewayPlugin, GatewayPluginContext } from "./plugin.js";
import { refusalOf, responseOf, subgraphReplyOf } from "./results.js";
import { nodeHeadersOf, pluginContextOf, sendable, webHeadersOf } from "./views.js";

const failed = new Rejection(500, "PLUGIN_FAILED", "A plugin of the gateway failed. Its log has the cause.");
const failedFetch = subgraphReplyOf(JSON.parse(failed.body));

/** One plugin as a feature. Whatever goes wrong in a hook is logged, and what the hook guards is withheld. */
export function featureOf(plugin: GatewayPlugin, module: string, timeoutMs: number, log: Log): Feature {
  const views = new WeakMap<RequestContext, GatewayPluginContext>();

  function viewOf(context: RequestContext): GatewayPluginContext {
    const view = views.get(context) ?? pluginContextOf(context);
    views.set(context, view);
    return view;
  }

  function orElse<Value>(fallback: Value, hook: string, context?: RequestContext) {
    return (error: unknown): Value => {
      const fields = { code: "PLUGIN_FAILED", plugin: module, hook, err: error, requestId: context?.requestId };
      log.error(fields, `Plugin ${module} failed in ${hook}.`);
      return fallback;
    };
  }

  async function onRequest(view: GatewayPluginContext) {
    const returned = await within(timeoutMs, plugin.onRequest?.(view));
    return returned === undefined ? undefined : refusalOf(returned);
  }

  async function onSubgraphRequest(subgraph: string, { context, body, headers, isProbe = false }: OutgoingRequest) {
    const given = [...headers];
    const shown = { subgraph, headers: new Headers(given), body: body.toString(), isHealthCheck: isProbe };
    const returned = await within(timeoutMs, plugin.onSubgraphRequest?.(viewOf(context), Object.freeze(shown)));
    if (returned !== undefined) return subgraphReplyOf(returned);
    headers.clear();
    for (const [name, value] of sendable(shown.headers, "request", given)) headers.set(name, value);
    return undefined;
  }

  async function onSubgraphResponse(subgraph: string, reply: SubgraphReply, context: RequestContext) {
    const shown = { subgraph, status: reply.status, headers: webHeadersOf(reply.headers), body: reply.body.toString() };
    await within(timeoutMs, plugin.onSubgraphResponse?.(viewOf(context), shown));
    const { status, headers, body } = responseOf(shown);
    return { ...reply, status, headers: nodeHeadersOf(headers), body: Buffer.from(body) };
  }

  async function onResponse(reply: Reply, view: GatewayPluginContext): Promise<Reply> {
    const given = pairsOf(reply.headers);
    const shown = { status: reply.status, headers: new Headers(given), body: reply.body.toString() };
    await within(timeoutMs, plugin.onResponse?.(view, shown));
    const { status, headers, body } = responseOf(shown);
    return replacingHeaders({ ...reply, status, body }, sendable(headers, "response", given));
  }

  const intercept: Intercept = async ({ name }, request, send) => {
    const { context, isProbe } = request;
    if (plugin.onSubgraphRequest) {
      const answer = await onSubgraphRequest(name, request).catch(orElse(failedFetch, "onSubgraphRequest", context));
      if (answer) return answer;
    }
    const result = await send(request);
    if (!result.ok || isProbe || !plugin.onSubgraphResponse) return result;
    return changeEachResponse(result, (reply) =>
      onSubgraphResponse(name, reply, context).catch(orElse(failedFetch, "onSubgraphResponse", context)),
    );
  };

  const policies = Object.entries(plugin.policies ?? {}).map(([name, policy]): [string, Policy] => {
    const grants = async (context: RequestContext) => (await within(timeoutMs, policy(viewOf(context)))) === true;
    return [name, (context) => grants(context).catch(orElse(false, `policies.${name}`, context))];
  });

  async function cacheKey(context: RequestContext): Promise<string | undefined> {
    const key: unknown = await within(timeoutMs, plugin.cacheKey?.(viewOf(context)));
    if (key === undefined || typeof key === "string") return key;
    throw new TypeError("It must return a string or undefined.");
  }

  const stop = async () => within(timeoutMs, plugin.onStop?.());

  return {
    admit(context) {
      const view = viewOf(context);
      return plugin.onRequest && onRequest(view).catch(orElse(failed, "onRequest", context));
    },
    respond(reply, context) {
      const view = plugin.onResponse && views.get(context);
      if (!view) return reply;
      const instead = { ...reply, status: failed.status, body: failed.body, headers: undefined };
      return onResponse(reply, view).catch(orElse<Reply>(instead, "onResponse", context));
    },
    ...((plugin.onSubgraphRequest || plugin.onSubgraphResponse) && { intercept }),
    ...((plugin.onSubgraphRequest || plugin.onSubgraphResponse || plugin.cacheKey) && {
      cacheKey: (context) => cacheKey(context).catch(orElse(undefined, "cacheKey", context)),
    }),
    policies: new Map(policies),
    identifies: plugin.onRequest !== undefined,
    stop: () => stop().catch(orElse(undefined, "onStop")),
  };
}
