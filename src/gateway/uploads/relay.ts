import { setImmediate as nextTurn } from "node:timers/promises";
import type { Rejection } from "../server/rejection.js";
import { Delivery } from "./delivery.js";
import type { Form, Part } from "./form.js";
import { malformed, quoted, tooLarge, unavailable } from "./refusals.js";
import type { Extracted } from "./stand-ins.js";

/** Hands each file of a form, as it arrives, to the one subgraph request that has claimed it. */
export class Relay {
  readonly #form: Form;
  readonly #maxFileBytes: number;
  /** The files that have not yet begun to pass. */
  readonly #coming: Set<string>;
  readonly #claimed = new Set<string>();
  readonly #deliveries: Delivery[] = [];
  #onChange: (() => void) | undefined;

  constructor(form: Form, names: readonly string[], maxFileBytes: number) {
    this.#form = form;
    this.#maxFileBytes = maxFileBytes;
    this.#coming = new Set(names);
    form.stopping.onCancel(() => {
      for (const delivery of this.#deliveries) delivery.abort();
      this.#onChange?.();
    });
    void this.#run();
  }

  claim(request: Extracted): Delivery | Rejection {
    if (this.#form.stopping.cancelled) return this.#form.failure ?? unavailable("The request has ended.");
    const names = [...request.paths.keys()];
    const refusal = names.map((name) => this.#refusalOf(name)).find(Boolean);
    if (refusal) return refusal;
    const delivery = new Delivery(request);
    for (const name of names) this.#claimed.add(name);
    this.#deliveries.push(delivery);
    this.#onChange?.();
    return delivery;
  }

  #refusalOf(name: string): Rejection | undefined {
    const file = `File ${quoted(name)}`;
    if (this.#claimed.has(name))
      return unavailable(`${file} is needed by two subgraph requests. Send it once for each.`);
    if (this.#coming.has(name)) return undefined;
    return unavailable(`${file} came before a file that was needed first. Send files in the order of their fields.`);
  }

  async #run(): Promise<void> {
    const form = this.#form;
    let last: Delivery | undefined;
    for (let part = await form.nextPart(); part; part = await form.nextPart()) {
      if (!this.#coming.has(part.name)) {
        return void form.fail(malformed(`The part ${quoted(part.name)} comes twice, or "map" does not name it.`));
      }
      const delivery = await this.#takerOf(part.name);
      this.#coming.delete(part.name);
      await this.#pass(part, delivery);
      // The last file ends with the form, so that a fault in what follows it can still stop its subgraph request.
      if (this.#coming.size === 0) last = delivery;
      else delivery?.endFile();
    }
    const [missing] = this.#coming;
    if (missing === undefined) last?.endFile();
    else form.fail(malformed(`File ${quoted(missing)} is in "map", but the form has no such part.`));
  }

  /** Undefined once a request waits for a file behind this one, which can then only be dropped. */
  async #takerOf(name: string): Promise<Delivery | undefined> {
    const taker = () => this.#deliveries.find((delivery) => delivery.awaits(name));
    while (!this.#form.stopping.cancelled && !this.#deliveries.some(({ awaitsFiles }) => awaitsFiles)) {
      await new Promise<void>((resolve) => {
        this.#onChange = resolve;
      });
    }
    // Requests that run side by side make their claims within one turn.
    if (!taker()) await nextTurn();
    return taker();
  }

  async #pass(part: Part, delivery: Delivery | undefined): Promise<void> {
    let size = 0;
    await delivery?.beginFile(part);
    for await (const chunk of this.#form.chunksOf(part)) {
      size += chunk.length;
      if (size > this.#maxFileBytes) this.#form.fail(tooLarge(`File ${quoted(part.name)}`, this.#maxFileBytes));
      else await delivery?.write(chunk);
    }
  }
}
