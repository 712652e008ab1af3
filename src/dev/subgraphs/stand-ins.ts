import type { Artifact } from "../../artifact/artifact.js";
import { displayUrl } from "../../diagnostics/source.js";
import { createContext } from "../../gateway/request-context.js";
import { SubgraphClient } from "../../gateway/subgraphs/client.js";
import type { Endpoint } from "../../gateway/subgraphs/endpoints.js";
import type { SubgraphFailure, SubgraphReply } from "../../gateway/subgraphs/exchange.js";
import { HEALTH_QUERY } from "../../gateway/subgraphs/health.js";
import { Pools } from "../../gateway/subgraphs/pools.js";
import type { SubgraphRequest } from "../../gateway/subgraphs/request.js";
import type { Log } from "../../gateway/telemetry/log.js";
import { Mocks } from "../mocks/mocks.js";
import type { SubgraphStatus } from "../observer.js";
import { Presence } from "./presence.js";
import { meansNotRunning } from "./probe.js";

/** `missing` mocks what is not running. A list of names mocks those as well. */
export type MockChoice = "missing" | "all" | "none" | readonly string[];

/** Stands for the URL of a subgraph that has none. It is always mocked, so nothing is sent there. */
export const NO_URL = "http://mocked.invalid/";

const PROBE_TIMEOUT_MS = 1000;

type Reply = SubgraphReply | SubgraphFailure;

export interface Answered {
  readonly reply: Reply;
  readonly isMocked: boolean;
}

/** Decides, request by request, whether a subgraph or its mock answers. */
export class StandIns {
  readonly #choice: MockChoice;
  readonly #log: Log;
  readonly #onChange: () => void;
  readonly #mocks = new Mocks();
  readonly #pools = new Pools();
  #artifact: Artifact | undefined;
  #endpoints: readonly Endpoint[] = [];
  #presences = new Map<string, Presence>();

  constructor(choice: MockChoice, log: Log, onChange: () => void) {
    this.#choice = choice;
    this.#log = log;
    this.#onChange = onChange;
  }

  /** Follows the version that has just gone live. */
  use(artifact: Artifact, endpoints: readonly Endpoint[]): void {
    this.#artifact = artifact;
    this.#endpoints = endpoints;
    const previous = this.#presences;
    this.#presences = new Map();
    for (const endpoint of endpoints.filter((one) => !this.#isAlwaysMocked(one))) {
      const { name, url } = endpoint;
      const kept = previous.get(name);
      const presence = kept?.url === url ? kept : new Presence(url, () => this.#answers(name), this.#onChange);
      this.#presences.set(name, presence);
    }
    for (const [name, presence] of previous) if (this.#presences.get(name) !== presence) presence.stop();
    this.#onChange();
  }

  /** Waits until each subgraph has been looked for once. */
  async statuses(): Promise<SubgraphStatus[]> {
    const endpoints = this.#endpoints;
    await Promise.all([...this.#presences.values()].map(({ known }) => known));
    if (endpoints !== this.#endpoints) return this.statuses();
    const absent = this.#choice === "none" ? "down" : "mocked";
    return endpoints.map(({ name, url }) => ({
      name,
      url: url === NO_URL ? "" : displayUrl(url),
      state: this.#presences.get(name)?.isRunning ? "live" : absent,
    }));
  }

  async answer(endpoint: Endpoint, { body }: SubgraphRequest, send: () => Promise<Reply>): Promise<Answered> {
    const { name, sdl = "" } = endpoint;
    const mayMock = this.#choice !== "none";
    const presence = this.#presences.get(name);
    await presence?.known;
    if (!this.#isAlwaysMocked(endpoint) && !(mayMock && presence?.isSilent)) {
      const reply = await send();
      const isAbsent = meansNotRunning(reply);
      if (reply.ok || isAbsent) presence?.saw(!isAbsent);
      if (reply.ok && !reply.passEvent && mayMock && !isAbsent)
        this.#mocks.observe({ name, sdl }, body.toString(), reply.body.toString());
      if (!isAbsent || !mayMock) return { reply, isMocked: false };
    }
    const mocked = Buffer.from(await this.#mocks.answer({ name, sdl }, body.toString(), this.#artifact));
    return { reply: { ok: true, status: 200, headers: {}, body: mocked }, isMocked: true };
  }

  async stop(): Promise<void> {
    for (const presence of this.#presences.values()) presence.stop();
    await this.#pools.destroy();
  }

  #isAlwaysMocked({ name, url }: Endpoint): boolean {
    return (
      url === NO_URL || this.#choice === "all" || (typeof this.#choice !== "string" && this.#choice.includes(name))
    );
  }

  async #answers(name: string): Promise<boolean> {
    const endpoint = this.#endpoints.find((one) => one.name === name);
    if (!endpoint) return false;
    const client = new SubgraphClient({ ...endpoint, timeoutMs: PROBE_TIMEOUT_MS }, this.#pools, this.#log);
    const context = createContext();
    const reply = await client.send({ body: HEALTH_QUERY, context, isMutation: false, cancellable: false });
    client.close();
    return !meansNotRunning(reply);
  }
}
