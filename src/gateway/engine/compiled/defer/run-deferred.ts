import { Readable } from "node:stream";
import type { JsonObject } from "../../../json.js";
import type { Answer } from "../../engine.js";
import type { DeferredPlan, Step } from "../plan.js";
import type { PlannedRun } from "../planned-run.js";
import { rootBody } from "../run/request-body.js";
import { Results } from "../run/results.js";
import { runStage, runStages, type Send, type Sent } from "../run/run-plan.js";
import { PartWriter, type WrittenPart } from "./part-writer.js";
import type { Placement } from "./placements.js";

/** Deferred root fields need nothing from an earlier part, so they are asked for at once. Their answers wait their turn. */
function askEarly({ parts }: DeferredPlan, variables: JsonObject, send: Send): Map<Step, Promise<Sent>> {
  const early = new Map<Step, Promise<Sent>>();
  for (const step of parts.flatMap(({ steps }) => steps)) {
    const [fetch] = step.fetches;
    if (fetch && !fetch.representations && step.after.length === 0 && fetch.paths[0]?.length === 0)
      early.set(step, send(step, rootBody(step, fetch, variables)));
  }
  return early;
}

function byPart(placements: readonly Placement[]): Map<number, Placement[]> {
  const groups = new Map<number, Placement[]>();
  for (const placement of placements) {
    const { part } = placement.deferral;
    if (!groups.get(part)?.push(placement)) groups.set(part, [placement]);
  }
  return groups;
}

/**
 * Answers once the first part is written. The rest runs whether or not anyone reads it, until the client cancels.
 * `sendLater` must be cancellable, also after a mutation.
 */
export async function runDeferred(run: PlannedRun, deferred: DeferredPlan, sendLater: Send): Promise<Answer> {
  const { plan, request, context } = run;
  const variables = request.variables ?? {};
  const results = new Results(plan);
  const writer = new PartWriter(results, deferred);
  const early = askEarly(deferred, variables, sendLater);
  const send: Send = (step, body) => early.get(step) ?? sendLater(step, body);
  const asked = Promise.allSettled(early.values());

  const fields = await runStages(plan, results, variables, run.send);
  if (context.cancellation.cancelled) return { kind: "executed", body: "{}", unfinished: asked };
  const first = writer.first(fields);
  if (first.placements.length === 0) return { kind: "executed", body: `{${first.members}}`, unfinished: asked };

  const parts = new Readable({ objectMode: true, read: () => undefined });
  // A failure reaches whoever reads, and must not end the process when nobody does.
  parts.on("error", () => undefined);
  let unsent = 1;

  async function deliver({ members, placements }: WrittenPart): Promise<void> {
    const next = [...byPart(placements)];
    unsent += next.length - 1;
    parts.push(`{${members},"hasNext":${unsent > 0}}`);
    await Promise.all(
      next.map(async ([part, own]) => {
        await runStage({ steps: deferred.parts[part]?.steps ?? [] }, results, variables, send);
        if (context.cancellation.cancelled) return;
        results.faults.settle();
        await deliver(writer.later(part, own));
      }),
    );
  }

  const delivered = deliver(first).then(
    () => parts.push(null),
    (error) => parts.destroy(error),
  );
  return { kind: "executed", body: "", stream: { kind: "defer", parts }, unfinished: Promise.all([asked, delivered]) };
}
