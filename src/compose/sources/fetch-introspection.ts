import { getIntrospectionQuery, type IntrospectionQuery } from "graphql";
import { z } from "zod";
import { messageOf } from "../../diagnostics/problem.js";
import { answerFault, type FetchFault } from "./fetch-failure.js";
import { fetchGraphql, type RemoteSchema, type Reply } from "./fetch-graphql.js";
import { serviceQuestion, withPlainLines } from "./fetch-sdl.js";
import { printIntrospection } from "./print-introspection.js";
import { readServiceAnswer } from "./service-answer.js";

export interface ServedSchema {
  readonly kind: "subgraph" | "plain";
  readonly sdl: string;
}

const envelope = z.object({
  data: z.unknown().optional(),
  errors: z.array(z.object({ message: z.string() })).nullish(),
});
const hasTypes = z.object({ __schema: z.object({ types: z.array(z.object({ name: z.string() })) }) });
// `buildClientSchema` checks the rest, and says what is wrong.
const introspection = z.custom<IntrospectionQuery>((data) => hasTypes.safeParse(data).success);
const named = z.object({ name: z.string() });
const metaTypes = z.record(z.string(), z.object({ fields: z.array(named.extend({ args: z.array(named) })) }));

const META_QUERY = `query IntrospectionFields { ${["Schema", "Type", "Field", "Directive", "InputValue"]
  .map((name) => `${name}: __type(name: "__${name}") { fields { name args { name } } }`)
  .join(" ")} }`;

function answerIn({ body }: Reply): z.output<typeof envelope> {
  try {
    return envelope.parse(JSON.parse(body));
  } catch {
    return {};
  }
}

/** A server refuses the whole query for one field that it lacks, so it is first asked which it has. */
async function supportedQuery(remote: RemoteSchema, signal?: AbortSignal): Promise<string> {
  const reply = await fetchGraphql(remote, { query: META_QUERY, operationName: "IntrospectionFields" }, signal);
  const types = "cause" in reply ? undefined : metaTypes.safeParse(answerIn(reply).data).data;
  const field = (type: string, name: string) => types?.[type]?.fields.find((each) => each.name === name);
  const listsDeprecated = (type: string, name: string) =>
    !!field(type, name)?.args.some((argument) => argument.name === "includeDeprecated");
  // Early servers spell it as the draft of the specification did.
  const specifiedBy = field("Type", "specifiedByURL") ?? field("Type", "specifiedByUrl");
  const query = getIntrospectionQuery({
    schemaDescription: !!field("Schema", "description"),
    specifiedByUrl: !!specifiedBy,
    oneOf: !!field("Type", "isOneOf"),
    directiveIsRepeatable: !!field("Directive", "isRepeatable"),
    inputValueDeprecation:
      !!field("InputValue", "isDeprecated") &&
      listsDeprecated("Field", "args") &&
      listsDeprecated("Type", "inputFields"),
  }).replace("specifiedByURL", `specifiedByURL: ${specifiedBy?.name}`);
  // Some list the deprecated arguments of fields, but not of directives.
  return listsDeprecated("Directive", "args") ? query : query.replace(/(directives \{[^}]*?args)\(.*?\)/, "$1");
}

function refusalIn(reply: Reply): FetchFault {
  const said = answerIn(reply).errors?.[0]?.message;
  const status = reply.status < 300 ? "" : ` (HTTP ${reply.status})`;
  return answerFault(
    `it gives neither a subgraph's SDL nor an answer to introspection${status}${said ? `. It said: ${reply.quote(said)}` : ""}`,
    "Allow introspection for this caller, or give credentials that it accepts in introspection_headers.",
  );
}

/** A service's schema through ordinary introspection. With `serviceFault`, a subgraph is refused with that fault. */
export async function fetchPlainSchema(
  remote: RemoteSchema,
  serviceFault?: FetchFault,
  signal?: AbortSignal,
): Promise<ServedSchema | FetchFault> {
  const query = await supportedQuery(remote, signal);
  const reply = await fetchGraphql(remote, { query, operationName: "IntrospectionQuery" }, signal);
  if ("cause" in reply) return reply;
  const answer = answerIn(reply);
  const { data } = introspection.safeParse(answer.data);
  if (!data || answer.errors?.length) return refusalIn(reply);
  // Introspection would give a subgraph's schema without its keys, which looks right and is not.
  const root = data.__schema.types.find(({ name }) => name === data.__schema.queryType?.name);
  if (serviceFault && root?.kind === "OBJECT" && root.fields?.some(({ name }) => name === "_service"))
    return serviceFault;
  try {
    return { kind: "plain", sdl: printIntrospection(data) };
  } catch (error) {
    const cause = `its answer to introspection is not a schema. ${reply.quote(messageOf(error))}`;
    return answerFault(cause, "Look at the server's log, and at any filter on its introspection.");
  }
}

/** A subgraph's own SDL, or any other GraphQL service's schema through ordinary introspection. */
export async function fetchServedSchema(remote: RemoteSchema): Promise<ServedSchema | FetchFault> {
  const reply = await fetchGraphql(remote, serviceQuestion);
  if ("cause" in reply) return reply;
  const sdl = readServiceAnswer(reply.status, reply.body, reply.quote);
  if (typeof sdl === "string") {
    if (sdl.trim() === "")
      return answerFault("its _service.sdl is empty", "Look at how the subgraph builds its schema.");
    return { kind: "subgraph", sdl: withPlainLines(sdl).replace(/\n?$/, "\n") };
  }
  const { data, errors } = answerIn(reply);
  const speaksGraphql = data !== undefined || !!errors || reply.status === 400 || reply.status === 422;
  return speaksGraphql && ![401, 403, 404, 405].includes(reply.status) ? fetchPlainSchema(remote, sdl) : sdl;
}
