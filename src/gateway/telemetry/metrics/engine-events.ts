import type { EngineEvent } from "../../pipeline/feature.js";
import type { Instruments } from "./instruments.js";

type Events = { [Event in EngineEvent as Event["kind"]]: Event };

interface Tally<Event> {
  count(event: Event): void;
  /** Starts a subgraph's series at zero, without which `rate` would miss their first event. */
  introduce?(subgraph: string): void;
}

/** A new kind of event does not compile until it has its entry. */
type Tallies = { readonly [Kind in keyof Events]: Tally<Events[Kind]> };

/** Ordered, so that the highest among workers is the worst. */
const BREAKER_LEVELS = { closed: 0, half_open: 1, open: 2 };

function tallyPlans(instruments: Instruments): Tallies["plan"] {
  const help = "Plans that were cached, or had to be made.";
  const lookups = instruments.counter("plan_cache_lookups_total", help, ["result"]);
  const [hits, misses] = [lookups.labels("hit"), lookups.labels("miss")];
  for (const series of [hits, misses]) series.inc(0);
  return { count: ({ isCached }) => (isCached ? hits : misses).inc() };
}

function tallyRetries(instruments: Instruments): Tallies["retry"] {
  const retries = instruments.counter("subgraph_retries_total", "Subgraph requests sent again.", ["subgraph"]);
  return { count: ({ subgraph }) => retries.inc({ subgraph }), introduce: (subgraph) => retries.inc({ subgraph }, 0) };
}

function tallyBreakers(instruments: Instruments): Tallies["breaker"] {
  const openings = instruments.counter("subgraph_breaker_opens_total", "Times that a breaker opened.", ["subgraph"]);
  const levels = instruments.gauge("subgraph_breaker_state", "0 is closed, 1 half open, 2 open.", ["subgraph"], "max");
  // A breaker may repeat its state when a version goes live.
  const known = new Map<string, string>();
  return {
    count({ subgraph, state }) {
      if (state === "open" && known.get(subgraph) !== "open") openings.inc({ subgraph });
      known.set(subgraph, state);
      levels.set({ subgraph }, BREAKER_LEVELS[state]);
    },
    introduce(subgraph) {
      openings.inc({ subgraph }, 0);
      levels.inc({ subgraph }, 0);
    },
  };
}

export function tallyEngineEvents(instruments: Instruments): Required<Tally<EngineEvent>> {
  const tallies: Tallies = {
    plan: tallyPlans(instruments),
    retry: tallyRetries(instruments),
    breaker: tallyBreakers(instruments),
  };
  const count = <Kind extends keyof Events>(kind: Kind, event: Events[Kind]) => tallies[kind].count(event);
  return {
    count: (event) => count(event.kind, event),
    introduce(subgraph) {
      for (const tally of Object.values(tallies)) tally.introduce?.(subgraph);
    },
  };
}
