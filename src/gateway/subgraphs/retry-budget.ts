import type { RetrySettings } from "./transport-settings.js";

const WINDOW_SECONDS = 10;

type Allowance = Pick<RetrySettings, "budget" | "minPerSecond">;

interface Second {
  readonly number: number;
  requests: number;
  retries: number;
}

/** Holds retries to a share of recent requests, so that they cannot multiply the load on a failing subgraph. */
export class RetryBudget {
  readonly #allowance: Allowance;
  readonly #now: () => number;
  #seconds: Second[] = [];

  constructor(allowance: Allowance, now = () => performance.now()) {
    this.#allowance = allowance;
    this.#now = now;
  }

  noteRequest(): void {
    this.#current().requests += 1;
  }

  /** Takes one retry from the budget, if it has one. */
  spend(): boolean {
    const { budget, minPerSecond } = this.#allowance;
    const current = this.#current();
    const total = (key: "requests" | "retries") => this.#seconds.reduce((sum, second) => sum + second[key], 0);
    if (total("retries") + 1 > total("requests") * budget + minPerSecond * WINDOW_SECONDS) return false;
    current.retries += 1;
    return true;
  }

  #current(): Second {
    const number = Math.floor(this.#now() / 1000);
    const last = this.#seconds.at(-1);
    if (last?.number === number) return last;
    const second = { number, requests: 0, retries: 0 };
    this.#seconds = [...this.#seconds.filter((older) => older.number > number - WINDOW_SECONDS), second];
    return second;
  }
}
