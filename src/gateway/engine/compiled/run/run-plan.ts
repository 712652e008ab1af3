import type { JsonObject } from "../../../json.js";
import type { SubgraphResponse } from "../../../subgraphs/response.js";
import type { Plan, Stage, Step } from "../plan.js";
import { batchesOf } from "./batches.js";
import type { Fault } from "./faults.js";
import { entitiesBody, rootBody } from "./request-body.js";
import { Results } from "./results.js";
import { objectsAt } from "./targets.js";
import { ResponseWriter } from "./write.js";

export type Sent = SubgraphResponse | { readonly ok: false; readonly fault: Fault };

/** Sends a step's request, given as JSON. It never rejects, and a fault is fit for a client to see. */
export type Send = (step: Step, body: string) => Promise<Sent>;

async function runStep(step: Step, results: Results, variables: JsonObject, send: Send): Promise<void> {
  const { data, faults, shared } = results;
  const [first] = step.fetches;
  if (first && !first.representations) {
    const targets = first.paths.flatMap((path) => objectsAt(data, path, shared.size > 0));
    if (targets.length === 0) return;
    const sent = await send(step, rootBody(step, first, variables));
    if (sent.ok) results.takeRoot(step.subgraph, first, targets, sent);
    else results.lose(first, targets, sent.fault);
    return;
  }

  const batches = batchesOf(step.fetches, data, faults, shared.size > 0);
  if (batches.length === 0) return;
  const sent = await send(step, entitiesBody(step, batches, variables));
  if (sent.ok) results.takeEntities(step.subgraph, batches, sent);
  else for (const batch of batches) results.loseBatch(batch, sent.fault);
}

function runStage({ steps }: Stage, results: Results, variables: JsonObject, send: Send): Promise<unknown> {
  const running: Promise<void>[] = [];
  for (const step of steps) {
    const start = () => runStep(step, results, variables, send);
    const [only = -1] = step.after;
    const ready = step.after.length > 1 ? Promise.all(step.after.map((position) => running[position])) : running[only];
    running.push(ready ? ready.then(start) : start());
  }
  return Promise.all(running);
}

/** Runs a plan, and gives the response as JSON. */
export async function runPlan(plan: Plan, variables: JsonObject, send: Send): Promise<string> {
  const results = new Results(plan);
  const { data, faults, shared } = results;
  let { fields } = plan;
  for (const [position, stage] of plan.stages.entries()) {
    await runStage(stage, results, variables, send);
    faults.settle();
    if (position === plan.stages.length - 1) break;

    // Once a null has climbed to the top, nothing that a later mutation did could be told to the client.
    const resolved = fields.filter(({ key }) => stage.rootKeys.includes(key));
    if (new ResponseWriter(faults, new Map()).object(resolved, data, undefined) !== undefined) continue;
    const unrun = new Set(plan.stages.slice(position + 1).flatMap(({ rootKeys }) => rootKeys));
    fields = fields.filter(({ key }) => !unrun.has(key));
    break;
  }
  return new ResponseWriter(faults, shared).response(fields, data);
}
