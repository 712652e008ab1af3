import { succeed } from "../../../diagnostics/diagnostic.js";
import type { RequestContext } from "../../request-context.js";
import { readResponse } from "../../subgraphs/response.js";
import type { Answer, EngineOptions, StartEngine } from "../engine.js";
import { type Executor, type SubgraphClients, VersionedEngine } from "../versioned-engine.js";
import { CompiledGraph } from "./compiled-graph.js";
import { planFor } from "./plan-for.js";
import type { PlannedRun } from "./planned-run.js";
import { PlannerThreads } from "./planner-thread.js";
import { checkRights } from "./rights.js";
import { runPlan, type Send } from "./run/run-plan.js";

function senderFor(clients: SubgraphClients, context: RequestContext, cancellable: boolean): Send {
  return (step, body) => {
    const { subgraph, kind } = step;
    const client = clients.get(subgraph);
    if (!client) throw new Error(`There is no client for subgraph ${subgraph}.`);
    return client.send({ body, context, isMutation: kind === "mutation", cancellable, step }).then((reply) => {
      const response = reply.ok ? readResponse(reply) : reply;
      return response.ok ? response : { ok: false, fault: client.report(response, context) };
    });
  };
}

async function runWhole({ plan, request, send, context, onData }: PlannedRun): Promise<Answer> {
  return { kind: "executed", body: await runPlan(plan, request.variables ?? {}, send, context.cancellation, onData) };
}

function executorOf(
  version: string,
  graph: CompiledGraph,
  { overrideLabels, hooks, scopesClaim }: EngineOptions,
): Executor {
  const grants = { policies: hooks.policies, scopesClaim };
  return async (request, context, clients) => {
    const plan = await planFor(graph, request, overrideLabels, { context, hooks, grants });
    if ("body" in plan) return plan;
    context.onPlan?.(plan);
    const send = senderFor(clients, context, plan.kind === "query");
    const run = { version, plan, request, context, send };
    return hooks.around ? hooks.around(run, runWhole) : runWhole(run);
  };
}

export const startCompiledEngine: StartEngine = (options) => {
  const threads = new PlannerThreads(options.isDev);
  let live: CompiledGraph | undefined;
  return new VersionedEngine(options, {
    async build({ supergraphSdl, version }, superseded) {
      const graph = new CompiledGraph(supergraphSdl, threads, options);
      const dispose = () => graph.dispose();
      superseded.addEventListener("abort", dispose);
      const outline = await graph.load();
      if (!outline.ok) return outline;
      const rights = checkRights(outline.value.access.rights, options);
      if (!rights.ok) {
        dispose();
        return rights;
      }
      if (live) await graph.warmUp(live);
      const goLive = () => {
        live = graph;
      };
      return succeed({ outline: outline.value, executor: executorOf(version, graph, options), goLive, dispose }, [
        ...outline.diagnostics,
        ...rights.diagnostics,
      ]);
    },
    stop: () => threads.stop(),
  });
};
