import { join } from "node:path";
import { onTestFinished } from "vitest";
import { loadSettings } from "../../src/gateway/config/settings.js";
import { createContext } from "../../src/gateway/request-context.js";
import { SubgraphClient } from "../../src/gateway/subgraphs/client.js";
import { resolveEndpoints } from "../../src/gateway/subgraphs/endpoints.js";
import { Pools } from "../../src/gateway/subgraphs/pools.js";
import type { Intercept } from "../../src/gateway/subgraphs/request.js";
import { scratchFolder } from "./folder.js";
import { unwrap } from "./inputs.js";

/** A live client for the subgraph `users`, which has these settings in gateway.yaml. */
export async function openClient(users: object, intercept?: Intercept) {
  const folder = scratchFolder({ "gateway.yaml": JSON.stringify({ subgraphs: { users } }) });
  const { subgraphs } = unwrap(await loadSettings({ config: join(folder, "gateway.yaml") }, {}));
  const [endpoint] = unwrap(resolveEndpoints([{ name: "users", url: "" }], subgraphs));
  const [events, logged, pools] = [[], [], new Pools()];
  const note = (fields) => logged.push(fields);
  const hooks = { intercept, observe: (event) => events.push(event.state ?? event.kind) };
  const client = new SubgraphClient(endpoint, pools, { warn: note, info: note }, hooks);
  client.setLive(true);
  onTestFinished(() => pools.destroy());

  const send = (options = {}) => {
    const body = JSON.stringify({ query: "{ me { name } }" });
    return client.send({ body, context: createContext(), isMutation: false, cancellable: true, ...options });
  };
  /** The user's name in the answer, or else the status, or else the kind of failure. */
  async function ask(options = {}) {
    const result = await send(options);
    if (!result.ok) return result.isBreakerOpen ? "refused" : result.kind;
    return /"name":"(\w+)"/.exec(result.body)?.[1] ?? result.status;
  }
  async function askInTurn(count: number, options = {}) {
    const answers = [];
    while (answers.length < count) answers.push(await ask(options));
    return answers;
  }
  return { client, send, ask, askInTurn, events, logged };
}
