import type { Cancellation } from "../../../request-context.js";
import type { SubgraphResult } from "../../../subgraphs/request.js";
import { type Subscribed, subscribe } from "../../../subgraphs/subscriptions/subscribe.js";
import type { SubgraphClients } from "../../versioned-engine.js";
import type { Shape, ShapeField, Step } from "../plan.js";
import type { PlannedRun } from "../planned-run.js";
import { rootBody } from "../run/request-body.js";
import { runPlan, type Send } from "../run/run-plan.js";
import { clientFor, senderFor, sentOf } from "../sender.js";

/** A subscription under one version. It has passed every guard, and nothing is open yet. */
export interface PlannedSubscription {
  readonly subgraph: string;
  /** The same for two plans that ask the same of the same server. */
  readonly upstreamKey: string;
  /** Whether the client may not have some of the fields that it selects. */
  deniesFields(): boolean;
  open(cancellation: Cancellation): Promise<Subscribed>;
  /** The client's response for one event, with what other subgraphs add to it. */
  complete(event: SubgraphResult, cancellation: Cancellation): Promise<string | Buffer>;
}

function hasDenied(fields: readonly ShapeField[]): boolean {
  const shapes = new Set<Shape>(fields.map(({ shape }) => shape));
  for (const shape of shapes) {
    if (shape.kind === "denied") return true;
    if (shape.kind === "list") shapes.add(shape.item);
    if (shape.kind === "object") for (const field of shape.fields) shapes.add(field.shape);
    if (shape.kind === "abstract") for (const field of [...shape.variants.values()].flat()) shapes.add(field.shape);
  }
  return false;
}

/** `step` is the plan's first. */
export function planSubscription(
  step: Step,
  { plan, request: { variables = {} }, context }: PlannedRun,
  clients: SubgraphClients,
): PlannedSubscription {
  const [fetch] = step.fetches;
  if (!fetch) throw new Error("The plan of a subscription starts with no fetch.");
  const client = clientFor(step, clients);
  const body = rootBody(step, fetch, variables);
  return {
    subgraph: step.subgraph,
    upstreamKey: `${step.subgraph} ${client.endpoint.url} ${body}`,
    deniesFields: () => hasDenied(plan.fields),
    open: (cancellation) => subscribe(client, { step, body, context, cancellation }),
    complete(event, cancellation) {
      const sendOn = senderFor(clients, context, true, cancellation);
      const send: Send = async (next, text) => (next === step ? sentOf(event, client, context) : sendOn(next, text));
      return runPlan(plan, variables, send, cancellation);
    },
  };
}
