import { type Failure, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import type { SourceText } from "../../diagnostics/source.js";
import { type FetchFault, sentenceOf } from "./fetch-failure.js";
import { fetchGraphql, type Question, type RemoteSchema } from "./fetch-graphql.js";
import { readServiceAnswer } from "./service-answer.js";

export type { RemoteSchema };

export const serviceQuestion: Question = {
  query: "query SubgraphIntrospectQuery { _service { sdl } }",
  operationName: "SubgraphIntrospectQuery",
};

export function withPlainLines(sdl: string): string {
  return sdl.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

const placesOf = (name: string, { namedAt }: RemoteSchema) => (namedAt ? [{ ...namedAt, subgraph: name }] : []);

export function fetchFailure(name: string, remote: RemoteSchema, { code, cause, help }: FetchFault): Failure {
  const message = sentenceOf(`The schema of ${name} could not be fetched from ${remote.shownAs}: ${cause}`);
  return refuse(code, message, { locations: placesOf(name, remote), help });
}

/** Asks a running subgraph for its SDL, through `{ _service { sdl } }`. */
export async function fetchSdl(name: string, remote: RemoteSchema, signal?: AbortSignal): Promise<Outcome<SourceText>> {
  const reply = await fetchGraphql(remote, serviceQuestion, signal);
  if ("cause" in reply) return fetchFailure(name, remote, reply);
  const sdl = readServiceAnswer(reply.status, reply.body, reply.quote);
  if (typeof sdl !== "string") return fetchFailure(name, remote, sdl);

  const redirect = problem("SUBGRAPH_REDIRECTS", `${remote.shownAs} redirects to another path on its server.`, {
    severity: "warning",
    locations: placesOf(name, remote),
    help: "Use the final address, which often differs by a closing slash. The gateway follows no redirects.",
  });
  return succeed({ file: remote.shownAs, text: withPlainLines(sdl) }, reply.redirected ? [redirect] : []);
}
