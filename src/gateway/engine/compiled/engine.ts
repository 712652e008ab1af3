import { succeed } from "../../../diagnostics/diagnostic.js";
import type { Answer, EngineOptions, StartEngine } from "../engine.js";
import { type Executed, type Executor, type SubgraphClients, VersionedEngine } from "../versioned-engine.js";
import { CompiledGraph } from "./compiled-graph.js";
import { runDeferred } from "./defer/run-deferred.js";
import { planFor } from "./plan-for.js";
import type { PlannedRun } from "./planned-run.js";
import { PlannerThreads } from "./planner-thread.js";
import { checkRights } from "./rights.js";
import { runPlan } from "./run/run-plan.js";
import { senderFor } from "./sender.js";

async function runWhole({ plan, request, send, context, onData }: PlannedRun): Promise<Answer> {
  return { kind: "executed", body: await runPlan(plan, request.variables ?? {}, send, context.cancellation, onData) };
}

let planning: typeof import("./subscribe/planned-subscription.js") | undefined;

/** With no step, its root field is denied or skipped, and the whole answer is known. */
async function subscriptionOf(run: PlannedRun, clients: SubgraphClients): Promise<Executed> {
  const step = run.plan.stages[0]?.steps[0];
  if (!step) return runWhole(run);
  planning ??= await import("./subscribe/planned-subscription.js");
  return { kind: "executed", body: "", subscription: planning.planSubscription(step, run, clients) };
}

function executorOf(
  version: string,
  graph: CompiledGraph,
  { overrideLabels, hooks, scopesClaim }: EngineOptions,
): Executor {
  return async (request, context, clients) => {
    const plan = await planFor(graph, request, overrideLabels, { context, hooks, scopesClaim });
    if ("body" in plan) return plan;
    context.onPlan?.(plan);
    const send = senderFor(clients, context, plan.kind === "query");
    const run = { version, plan, request, context, send };
    if (plan.kind === "subscription") return subscriptionOf(run, clients);
    if (plan.deferred) return runDeferred(run, plan.deferred, senderFor(clients, context, true));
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
