import { STATUS_CODES } from "node:http";
import { z } from "zod";
import { answerFault, type FetchFault } from "./fetch-failure.js";

const withSdl = z.object({ data: z.object({ _service: z.object({ sdl: z.string() }) }) });
const withErrors = z.object({ errors: z.array(z.object({ message: z.string() })).min(1) });
const withData = z.object({ data: z.object({}).nullable() });

const USE_A_FILE = "or give its schema as a file.";
const CHECK_PATH = "Check the path, which is often /graphql, and any login page or proxy in front of the subgraph.";

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

function graphqlFault(messages: readonly string[], quote: (text: string) => string): FetchFault {
  const said = `It said: ${quote(messages[0] ?? "")}`;
  if (messages.some((message) => /introspection/i.test(message))) {
    const help = `Allow the _service query for this caller, ${USE_A_FILE}`;
    return answerFault(`it has subgraph introspection disabled. ${said}`, help);
  }
  const unknownField = /cannot query|unknown field|undefined|not (exist|found|defined)|n't exist|no field/i;
  if (messages.some((message) => message.includes("_service") && unknownField.test(message))) {
    return answerFault(
      "it is a GraphQL server but not a subgraph: it has no _service field",
      "Turn on federation in that server. If this is a gateway's address, give that of the subgraph behind it.",
    );
  }
  return answerFault(`it answered with an error. ${said}`, "Look at the subgraph's log, and at introspection_headers.");
}

/** The SDL in the answer to `{ _service { sdl } }`, or why there is none. `quote` makes a server's words safe to show. */
export function readServiceAnswer(status: number, body: string, quote: (text: string) => string): string | FetchFault {
  const json = parseJson(body);
  const sdl = withSdl.safeParse(json).data?.data._service.sdl;
  if (sdl !== undefined && status < 300) return sdl;

  const answered = `it answered ${`${status} ${STATUS_CODES[status] ?? ""}`.trim()}`;
  if (status === 401 || status === 403) {
    return answerFault(answered, "Give credentials that it accepts in introspection_headers.");
  }
  const errors = withErrors.safeParse(json).data?.errors.map(({ message }) => message);
  if (status === 404 || status === 405) return answerFault(answered, CHECK_PATH);
  if (errors) {
    const fault = graphqlFault(errors, quote);
    return status < 300 || status === 400 ? fault : { ...fault, cause: `${fault.cause} (HTTP ${status})` };
  }
  if (status >= 300) return answerFault(answered, "Look at the log of the subgraph, and of any proxy in front of it.");
  if (withData.safeParse(json).success) {
    return answerFault(
      "it is not a subgraph: its answer has no _service.sdl",
      `Turn on federation there, ${USE_A_FILE}`,
    );
  }
  const kind = /^\s*</.test(body) ? "an HTML page" : body.trim() === "" ? "an empty body" : "something else";
  return answerFault(`it is not a subgraph: it answered with ${kind}, where GraphQL's JSON was due`, CHECK_PATH);
}
