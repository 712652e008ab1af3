import type { Soon } from "../pipeline/feature.js";
import type { SubgraphReply } from "./exchange.js";

/** Changes a reply or, when it opened a subscription, each of the events to come. */
export function changeEachResponse(
  reply: SubgraphReply,
  change: (response: SubgraphReply) => Soon<SubgraphReply>,
): Soon<SubgraphReply> {
  const { passEvent } = reply;
  return passEvent ? { ...reply, passEvent: async (event) => change(await passEvent(event)) } : change(reply);
}
