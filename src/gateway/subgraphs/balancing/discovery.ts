import { isIPv6 } from "node:net";
import { messageOf } from "../../../diagnostics/problem.js";
import type { RouteOptions } from "../route.js";
import { hostnameOf, targetOf } from "../target.js";
import type { DiscoverySettings, TlsSettings } from "../transport-settings.js";
import { LookupRound } from "./lookup-round.js";
import type { Listing } from "./members.js";

/** Until DNS has answered once, the subgraph is out of reach, so it is asked again this soon at the latest. */
const FIRST_ANSWER_RETRY_MS = 1000;

/** SRV's weight 0 means a very small share, or an equal one when every weight is 0. */
const LEAST_WEIGHT = 0.01;

async function listingsOf(
  url: string,
  { type, name = hostnameOf(url) }: DiscoverySettings,
  tls: TlsSettings | undefined,
  round: LookupRound,
): Promise<Listing[]> {
  const { port, protocol } = new URL(url);
  const own = { name, port: port || (protocol === "https:" ? 443 : 80), priority: 0, weight: 1 };
  const services = type === "srv" ? await round.services(name) : [own];
  const listings = services.map(async ({ name: host, port, priority, weight }) => {
    const addresses = await round.addressesOf(host);
    return addresses.map((address) => ({
      target: targetOf(url, tls, `${isIPv6(address) ? `[${address}]` : address}:${port}`),
      priority,
      weight: Math.max(weight, LEAST_WEIGHT) / (type === "srv" ? addresses.length : 1),
    }));
  });
  return (await Promise.all(listings)).flat().filter(({ target }) => URL.canParse(target.origin));
}

/** Follows a subgraph's DNS records until `signal` aborts. Resolves after the first lookup, whatever came of it. */
export function discover(
  settings: DiscoverySettings,
  { endpoint, log }: RouteOptions,
  onFound: (listings: readonly Listing[]) => void,
  signal: AbortSignal,
): Promise<void> {
  const { name: subgraph, url, urls = [url], transport } = endpoint;
  const lastGood = new Map<string, readonly Listing[]>();
  let round: LookupRound | undefined;
  let timer: NodeJS.Timeout | undefined;
  let wasFailing = false;

  async function lookUp(each: string, current: LookupRound): Promise<void> {
    try {
      const listings = await listingsOf(each, settings, transport?.tls, current);
      if (listings.length > 0) lastGood.set(each, listings);
      else current.faults.push(`no address for ${settings.name ?? hostnameOf(each)}`);
    } catch (error) {
      current.faults.push(messageOf(error));
    }
  }

  function report([cause]: readonly string[]): void {
    if (cause && !wasFailing) {
      const outcome = lastGood.size > 0 ? "The addresses that are known stay in use." : "It has no address yet.";
      const message = `A DNS lookup for subgraph ${subgraph} failed. ${outcome}`;
      log.warn({ code: "SUBGRAPH_DISCOVERY_FAILED", subgraph, cause }, message);
    }
    if (!cause && wasFailing) log.info({ subgraph }, `DNS answers for subgraph ${subgraph} again.`);
    wasFailing = cause !== undefined;
  }

  async function refresh(): Promise<void> {
    if (signal.aborted) return;
    const current = new LookupRound(settings.servers, round);
    round = current;
    await Promise.all(urls.map((each) => lookUp(each, current)));
    if (signal.aborted) return;
    onFound([...lastGood.values()].flat());
    report(current.faults);
    const waitMs = lastGood.size > 0 ? settings.refreshMs : Math.min(settings.refreshMs, FIRST_ANSWER_RETRY_MS);
    timer = setTimeout(refresh, waitMs).unref();
  }

  signal.addEventListener("abort", () => {
    clearTimeout(timer);
    round?.cancel();
  });
  return refresh();
}
