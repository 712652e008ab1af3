import { succeed } from "../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../pipeline/feature.js";
import { changeEachResponse } from "./each-response.js";
import type { SubgraphReply } from "./exchange.js";
import { withoutValues } from "./headers/redact.js";
import type { OutgoingRequest } from "./request.js";
import { readResponse } from "./response.js";

const MAX_LOGGED_ERRORS = 10;
const MAX_LOGGED_CHARACTERS = 1000;

/** Marks replies for `readResponse` to mask, and logs what the client will not see. */
export const openErrorMasking: OpenFeature = ({ config }, log) => {
  const overrides = new Map(Object.entries(config.subgraphs).map(([name, { mask_errors }]) => [name, mask_errors]));

  function logErrors(subgraph: string, reply: SubgraphReply, { context, headers }: OutgoingRequest): void {
    const response = reply.body.includes('"errors"') ? readResponse(reply, JSON.parse) : undefined;
    if (!response?.ok || !response.errors) return;
    const errors = response.errors.slice(0, MAX_LOGGED_ERRORS).map(({ message, path, extensions }) => ({
      message: withoutValues(message, headers.values()).slice(0, MAX_LOGGED_CHARACTERS),
      path,
      code: typeof extensions?.code === "string" ? extensions.code.slice(0, MAX_LOGGED_CHARACTERS) : undefined,
    }));
    const { requestId } = context;
    const fields = { code: "SUBGRAPH_ERROR_MASKED", subgraph, requestId, count: response.errors.length, errors };
    log.warn(fields, `Subgraph ${subgraph} answered with errors, which were masked.`);
  }

  return succeed({
    intercept({ name }, request, send) {
      if (request.isProbe || !(overrides.get(name) ?? config.subgraph_defaults.mask_errors)) return send(request);
      return send(request).then((reply) => {
        if (!reply.ok) return reply;
        return changeEachResponse(reply, (response) => {
          // A plugin's own answer is meant for the client, and says so.
          if (response.masksErrors === false) return response;
          logErrors(name, response, request);
          return { ...response, masksErrors: true };
        });
      });
    },
  });
};
