import type { Call } from "../call.js";
import type { SubgraphResult } from "../request.js";
import type { RouteOptions } from "../route.js";
import { OpenTarget, type Target } from "../target.js";
import { verdictOn } from "../verdict.js";

/** A target with its rank, as an SRV record gives it. */
export interface Listing {
  readonly target: Target;
  /** The lowest is preferred. */
  readonly priority: number;
  /** Above zero. */
  readonly weight: number;
}

export interface Member {
  readonly open: OpenTarget;
  listing: Listing;
  /** It grows by the weight at each turn, and the member with the most is next. */
  credit: number;
  /** Undefined while it is well. */
  asideUntil: number | undefined;
  inFlight: number;
  isListed: boolean;
}

const keyOf = ({ origin, path, host }: Target) => `${origin}${path} ${host}`;

/** After its time aside, a member gets one request at a time until it has answered well. */
function isReady({ asideUntil, inFlight }: Member): boolean {
  return asideUntil === undefined || (inFlight === 0 && performance.now() >= asideUntil);
}

/** The targets of one subgraph: whose turn it is, and which are set aside. */
export class Members {
  readonly #options: RouteOptions;
  #members: readonly Member[] = [];

  constructor(options: RouteOptions) {
    this.#options = options;
  }

  get size(): number {
    return this.#members.length;
  }

  /** Members that stay keep their connections and their record. Those that leave finish their requests. */
  replace(listings: readonly Listing[]): void {
    const { pools, endpoint } = this.#options;
    const before = new Map(this.#members.map((member) => [keyOf(member.listing.target), member]));
    const distinct = new Map(listings.map((listing) => [keyOf(listing.target), listing]));
    this.#members = [...distinct].map(([key, listing]) => {
      const kept = before.get(key);
      before.delete(key);
      if (kept) return Object.assign(kept, { listing });
      const open = new OpenTarget(listing.target, pools, endpoint.transport);
      return { open, listing, credit: 0, asideUntil: undefined, inFlight: 0, isListed: true };
    });
    for (const member of before.values()) {
      member.isListed = false;
      if (member.inFlight === 0) member.open.close();
    }
  }

  /** Those with these targets, of which each DNS lookup makes new copies. */
  at(targets: readonly Target[]): Member[] {
    const keys = new Set(targets.map(keyOf));
    return this.#members.filter(({ listing }) => keys.has(keyOf(listing.target)));
  }

  /** Takes turns by weight within the best priority. Members that are set aside are the last resort. */
  next(tried: readonly Member[] = []): Member | undefined {
    const untried = this.#members.filter((member) => !tried.includes(member));
    const ready = untried.filter(isReady);
    const candidates = ready.length > 0 ? ready : untried;
    const best = Math.min(...candidates.map(({ listing }) => listing.priority));
    let chosen: Member | undefined;
    let total = 0;
    for (const member of candidates) {
      if (member.listing.priority !== best) continue;
      member.credit += member.listing.weight;
      total += member.listing.weight;
      if (!chosen || member.credit > chosen.credit) chosen = member;
    }
    if (chosen) chosen.credit -= total;
    return chosen;
  }

  async send(member: Member, call: Call, connectMs: number | undefined): Promise<SubgraphResult> {
    member.inFlight += 1;
    const result = await member.open.send(call, connectMs);
    member.inFlight -= 1;
    if (!member.isListed && member.inFlight === 0) member.open.close();
    if (!call.isProbe) this.#record(member, result);
    return result;
  }

  #record(member: Member, result: SubgraphResult): void {
    const verdict = verdictOn(result);
    if (verdict === "well") member.asideUntil = undefined;
    if (verdict !== "failing") return;
    const { endpoint, log } = this.#options;
    if (member.asideUntil === undefined) {
      const { origin } = member.listing.target;
      const cause = result.ok ? `HTTP ${result.status} without a GraphQL response` : result.cause;
      const fields = { code: "SUBGRAPH_TARGET_SET_ASIDE", subgraph: endpoint.name, url: origin, cause };
      log.warn(fields, `A target of subgraph ${endpoint.name} failed, and is set aside.`);
    }
    member.asideUntil = performance.now() + (endpoint.transport?.setAsideMs ?? 0);
  }
}
