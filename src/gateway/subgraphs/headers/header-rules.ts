import { succeed } from "../../../diagnostics/diagnostic.js";
import type { HeaderSettings } from "../../config/sections/headers.js";
import { hasErrors } from "../../has-errors.js";
import type { Gathered, OpenFeature } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import type { Reply } from "../../server/reply.js";
import type { SubgraphResult } from "../request.js";
import { type Caching, type Contribution, mergeHeaders } from "./merge.js";
import { PER_REQUEST } from "./names.js";
import { pairsOf, replacingHeaders } from "./pairs.js";
import { withoutValues } from "./redact.js";
import { compileRules } from "./rules.js";

function compile(...layers: (HeaderSettings | undefined)[]) {
  const request = layers.flatMap((layer) => layer?.request ?? []);
  const response = layers.flatMap((layer) => layer?.response ?? []);
  return {
    request: compileRules(request, "request"),
    response: compileRules(response, "response"),
    hasResponseRules: response.length > 0,
    secrets: request.flatMap(({ set = {} }) => Object.values(set)),
  };
}

/** The text of a failed request or probe goes to the log, and may repeat the key that was turned down. */
function redacted(result: SubgraphResult, secrets: readonly string[], isProbe = false): SubgraphResult {
  if (!result.ok || secrets.length === 0 || (result.status < 300 && !isProbe)) return result;
  return { ...result, body: Buffer.from(withoutValues(result.body.toString("latin1"), secrets), "latin1") };
}

function cachingOf({ status, body, stream }: Reply, { operation, claims }: RequestContext): Caching {
  // The headers leave before the subgraphs behind the later parts have had their say.
  if (stream) return "none";
  if (operation?.kind !== "query" || status !== 200 || hasErrors(body)) return "none";
  // A subgraph cannot know what the gateway let this client see.
  return claims ? "private" : "shared";
}

type SavedContribution = Omit<Contribution, "headers"> & { readonly headers: [string, string | string[]][] };

function keeping(gathered: WeakMap<RequestContext, Contribution[]>): Gathered {
  return {
    save(context) {
      const contributions = gathered.get(context) ?? [];
      if (contributions.some(({ headers }) => headers.has("set-cookie"))) return undefined;
      return JSON.stringify(contributions.map((each): SavedContribution => ({ ...each, headers: [...each.headers] })));
    },
    restore(context, saved) {
      const contributions: SavedContribution[] = JSON.parse(saved);
      gathered.set(
        context,
        contributions.map((each) => ({ ...each, headers: new Map(each.headers) })),
      );
    },
  };
}

/** Applies `headers.request` to each subgraph request, and gathers the client's headers by `headers.response`. */
export const openHeaderRules: OpenFeature = ({ config }) => {
  const defaults = config.subgraph_defaults.headers;
  const general = compile(defaults);
  const specific = new Map(
    Object.entries(config.subgraphs).map(([name, { headers }]) => [name, compile(defaults, headers)]),
  );
  const all = [general, ...specific.values()];
  const gathers = all.some(({ hasResponseRules }) => hasResponseRules);
  const passesCaching = all.some(({ response }) => response({ "cache-control": "" }).has("cache-control"));
  const gathered = new WeakMap<RequestContext, Contribution[]>();

  function gather(context: RequestContext, contribution: Contribution): void {
    const earlier = gathered.get(context);
    if (!earlier) gathered.set(context, [contribution]);
    // A subscription's headers have left before its first event.
    else if (context.operation?.kind !== "subscription") earlier.push(contribution);
  }

  function respond(reply: Reply, context: RequestContext): Reply {
    const contributions = gathered.get(context);
    if (!contributions) return reply;
    const merged = mergeHeaders(contributions, passesCaching ? ["cache-control"] : [], () => cachingOf(reply, context));
    // What a plugin has set stands, and lists that it began are continued.
    const own = pairsOf(reply.headers);
    const isTaken = (name: string) => name !== "set-cookie" && name !== "vary" && own.some(([each]) => each === name);
    return replacingHeaders(reply, [...pairsOf(merged).filter(([name]) => !isTaken(name)), ...own]);
  }

  return succeed({
    async intercept({ name: subgraph }, request, send) {
      const { context, headers, isMutation, isProbe } = request;
      const rules = specific.get(subgraph) ?? general;
      const leaving = rules.request(context.headers, headers);
      headers.clear();
      for (const [name, value] of leaving) headers.set(name, typeof value === "string" ? value : value.join(", "));

      const result = redacted(await send(request), rules.secrets, isProbe);
      const arrived = result.ok ? result.headers : {};
      if (gathers) gather(context, { subgraph, isMutation, headers: rules.response(arrived), age: arrived.age });
      return result;
    },
    cacheKey({ headers }) {
      const lasting = Object.fromEntries(Object.entries(headers).filter(([name]) => !PER_REQUEST.includes(name)));
      return JSON.stringify(all.map(({ request }) => [...request(lasting)].sort()));
    },
    ...(gathers && { respond, gathered: keeping(gathered) }),
  });
};
