import type { SrvRecord } from "node:dns";
import { lookup, Resolver } from "node:dns/promises";
import { isIP } from "node:net";
import { messageOf, systemCodeOf } from "../../../diagnostics/problem.js";

/** The server answered, and has no such record. Any other error is an outage. */
const absenceCodes = new Set(["ENODATA", "ENOTFOUND"]);

/** One round of DNS questions. A question that gets no answer is given the one from the round before. */
export class LookupRound {
  /** Why questions went unanswered. */
  readonly faults: string[] = [];
  readonly addresses = new Map<string, readonly string[]>();
  readonly #before: ReadonlyMap<string, readonly string[]> | undefined;
  readonly #resolver = new Resolver({ timeout: 1000, tries: 2 });
  readonly #hasOwnServers: boolean;

  constructor(servers: readonly string[] | undefined, before: LookupRound | undefined) {
    if (servers) this.#resolver.setServers(servers);
    this.#hasOwnServers = servers !== undefined;
    this.#before = before?.addresses;
  }

  /** Rejects when there is no answer. A record whose host is `.` says that there is no service. */
  async services(name: string): Promise<SrvRecord[]> {
    const records = await this.#resolver.resolveSrv(name);
    return records.filter((record) => record.name !== "" && record.name !== "." && record.port > 0);
  }

  async addressesOf(name: string): Promise<readonly string[]> {
    if (isIP(name)) return [name];
    // Only the system's resolver knows the hosts file and the search domains, which Kubernetes' short names need.
    const system = async () => (await lookup(name, { all: true })).map(({ address }) => address);
    const answers = this.#hasOwnServers
      ? [
          this.#ask(`A ${name}`, this.#resolver.resolve4(name)),
          this.#ask(`AAAA ${name}`, this.#resolver.resolve6(name)),
        ]
      : [this.#ask(name, system())];
    return (await Promise.all(answers)).flat();
  }

  cancel(): void {
    this.#resolver.cancel();
  }

  async #ask(question: string, asked: Promise<readonly string[]>): Promise<readonly string[]> {
    const answer = await asked.catch((error: unknown) => {
      if (absenceCodes.has(systemCodeOf(error) ?? "")) return [];
      this.faults.push(messageOf(error));
      return this.#before?.get(question) ?? [];
    });
    this.addresses.set(question, answer);
    return answer;
  }
}
