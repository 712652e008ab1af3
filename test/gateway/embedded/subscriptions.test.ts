import { expect, it } from "vitest";
import { embed } from "../../support/embedded.js";
import { artifactOf, fed2 } from "../../support/graph.js";

it("warns of a supergraph's subscriptions, and refuses one", async () => {
  const { supergraphSdl } = artifactOf({ clock: fed2("type Query { now: Int } type Subscription { tick: Int }") });
  const { query, logged } = await embed({ supergraphSdl });
  expect(logged.join()).toContain("does not run subscriptions");
  expect((await query("subscription { tick }")).errors).toMatchObject([
    { extensions: { code: "OPERATION_NOT_SUPPORTED" } },
  ]);
});
