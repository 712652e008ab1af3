import type { Answer } from "../engine/engine.js";
import { Rejection } from "../server/rejection.js";
import type { OutgoingRequest, SubgraphResult } from "../subgraphs/request.js";
import type { Form } from "./form.js";
import type { Head } from "./head.js";
import { Relay } from "./relay.js";
import type { StandIns } from "./stand-ins.js";

type Send = (request: OutgoingRequest) => Promise<SubgraphResult>;

/** One client request with files, as its subgraph requests see it. */
export class Upload {
  readonly #form: Form;
  readonly #standIns: StandIns;
  readonly #relay: Relay;
  #refusal: Rejection | undefined;
  #hasOtherResults = false;

  constructor(form: Form, { standIns, names }: Head, maxFileBytes: number) {
    this.#form = form;
    this.#standIns = standIns;
    this.#relay = new Relay(form, names, maxFileBytes);
  }

  /** What answers the whole request. When another field ran, the client needs its result, and gets field errors. */
  get refusal(): Answer | undefined {
    return this.#hasOtherResults ? undefined : this.#refusal;
  }

  async send(request: OutgoingRequest, send: Send): Promise<SubgraphResult> {
    const result = await this.#deliver(request, send);
    if (result instanceof Rejection) {
      this.#refusal ??= result;
      return { ok: true, status: 200, headers: {}, body: Buffer.from(result.body) };
    }
    this.#hasOtherResults = true;
    return result;
  }

  async #deliver(request: OutgoingRequest, send: Send): Promise<SubgraphResult | Rejection> {
    const extracted = this.#standIns.extract(request.body);
    if (!extracted) return send(request);
    const stream = this.#relay.claim(extracted);
    if (stream instanceof Rejection) return stream;
    request.headers.set("apollo-require-preflight", "true");
    // As a mutation, it is never sent twice.
    const result = await send({ ...request, isMutation: true, stream }).finally(() => stream.close());
    return !result.ok && result.kind === "cancelled" ? (this.#form.failure ?? result) : result;
  }
}
