import type { RequestContext } from "../../../request-context.js";
import type { Log } from "../../../telemetry/log.js";
import type { Answer, OperationRequest } from "../../engine.js";
import type { HeldVersion } from "../../versioned-engine.js";
import { interrupted } from "./endings.js";
import type { PlannedSubscription } from "./planned-subscription.js";
import { Subscription, type SubscriptionHost } from "./subscription.js";

/** The open subscriptions of one engine. */
export class Subscriptions implements SubscriptionHost {
  readonly open = new Set<Subscription>();
  readonly live: () => HeldVersion | undefined;
  readonly log: Log;

  constructor(live: () => HeldVersion | undefined, log: Log) {
    this.live = live;
    this.log = log;
  }

  start(
    planned: PlannedSubscription,
    version: HeldVersion,
    request: OperationRequest,
    context: RequestContext,
  ): Promise<Answer> {
    return new Subscription(this, request, context).start(planned, version);
  }

  /** Call it when a version has gone live. */
  follow(): void {
    for (const subscription of this.open) subscription.follow();
  }

  stop(): void {
    for (const subscription of this.open) subscription.close(interrupted("The gateway is restarting."));
  }
}
