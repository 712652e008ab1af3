import type { Transport } from "../../embedded/transport.js";
import type { Fault } from "../../engine/compiled/run/faults.js";
import { stringifyExact } from "../../exact-json.js";
import type { Lost } from "./round.js";
import { requestIn, type Translator } from "./translator.js";

/** For the embedded `Gateway`, whose transport may be a user's data source. */
export function translatingTransport(translator: Translator, inner: Transport): Transport {
  return {
    send: (step, body, operation) =>
      translator.answer<Lost & { readonly fault: Fault }>(requestIn(body), async (request, isMutation) => {
        // Without its fetches, the step no longer names the client's variables, whose values are in the graph's names.
        const own = { ...step, kind: isMutation ? ("mutation" as const) : ("query" as const), fetches: [] };
        const sent = await inner.send(own, stringifyExact(request), operation);
        return sent.ok ? sent : { ...sent, describe: () => sent.fault };
      }),
    close: () => inner.close?.(),
  };
}
