import type { JsonObject } from "../../../json.js";
import type { SubgraphResponse } from "../../../subgraphs/response.js";
import type { Plan, ShapeField, Stage, Step } from "../plan.js";
import { type Batch, batchOf, gatherEntities } from "./batches.js";
import type { Fault } from "./faults.js";
import { entitiesBody, rootBody } from "./request-body.js";
import { Results } from "./results.js";
import { objectsAt } from "./targets.js";
import { ResponseWriter } from "./write.js";

export type Sent = SubgraphResponse | { readonly ok: false; readonly fault: Fault };

/** Sends a step's request, given as JSON. It never rejects, and a fault is fit for a client to see. */
export type Send = (step: Step, body: string) => Promise<Sent>;

/** Whatever this keeps while it waits is copied by the garbage collector, so the drafts and the body are let go first. */
function awaitEntities(
  subgraph: string,
  batches: readonly Batch[],
  sending: Promise<Sent>,
  results: Results,
): Promise<void> {
  return sending.then((sent) => {
    if (sent.ok) results.takeEntities(subgraph, batches, sent);
    else for (const { fetch, targets } of batches) results.lose(fetch, targets, sent.fault);
  });
}

function runStep(step: Step, results: Results, variables: JsonObject, send: Send): Promise<void> | undefined {
  const { data, faults, shared } = results;
  const [first] = step.fetches;
  if (first && !first.representations) {
    const targets = first.paths.flatMap((path) => objectsAt(data, path, shared.size > 0));
    if (targets.length === 0) return undefined;
    return send(step, rootBody(step, first, variables)).then((sent) =>
      sent.ok ? results.takeRoot(step.subgraph, first, targets, sent) : results.lose(first, targets, sent.fault),
    );
  }
  const drafts = gatherEntities(step.fetches, data, faults, shared.size > 0);
  if (drafts.length === 0) return undefined;
  return awaitEntities(step.subgraph, drafts.map(batchOf), send(step, entitiesBody(step, drafts, variables)), results);
}

export function runStage(
  { steps }: Pick<Stage, "steps">,
  results: Results,
  variables: JsonObject,
  send: Send,
): Promise<unknown> {
  const running: (Promise<void> | undefined)[] = [];
  for (const step of steps) {
    const start = () => runStep(step, results, variables, send);
    const [only = -1] = step.after;
    const ready = step.after.length > 1 ? Promise.all(step.after.map((position) => running[position])) : running[only];
    running.push(ready ? ready.then(start) : start());
  }
  return Promise.all(running);
}

/** Gives the root fields that are to be written. */
export async function runStages(
  plan: Plan,
  results: Results,
  variables: JsonObject,
  send: Send,
): Promise<readonly ShapeField[]> {
  const { data, faults, shared } = results;
  let { fields } = plan;
  for (const [position, stage] of plan.stages.entries()) {
    await runStage(stage, results, variables, send);
    faults.settle();
    if (position === plan.stages.length - 1) break;

    // Once a null has climbed to the top, nothing that a later mutation did could be told to the client.
    const resolved = fields.filter(({ key }) => stage.rootKeys.includes(key));
    if (new ResponseWriter(faults, shared).object(resolved, data, undefined)) continue;
    const unrun = new Set(plan.stages.slice(position + 1).flatMap(({ rootKeys }) => rootKeys));
    fields = fields.filter(({ key }) => !unrun.has(key));
    break;
  }
  return fields;
}

/** Runs a plan, and gives the response as JSON. Nothing is written for a client that has gone. */
export async function runPlan(
  plan: Plan,
  variables: JsonObject,
  send: Send,
  client?: { readonly cancelled: boolean },
  onData?: (data: JsonObject) => void,
): Promise<string | Buffer> {
  const results = new Results(plan);
  const fields = await runStages(plan, results, variables, send);
  onData?.(results.data);
  return client?.cancelled ? "{}" : new ResponseWriter(results.faults, results.shared).response(fields, results.data);
}
