import { type DocumentNode, isTypeDefinitionNode, Kind, parse } from "graphql";
import { apiDocumentOf } from "../../artifact/api-document.js";
import { linkedFeaturesOf } from "../../artifact/linked-features.js";
import { parseExact, stringifyExact } from "../exact-json.js";
import { isJsonObject, type JsonObject } from "../json.js";
import type { ResultStream } from "./stream.js";
import type { Executor } from "./versioned-engine.js";

const CONCEALED = "The request could not be completed.";
const KEPT_EXTENSIONS: ReadonlySet<string> = new Set(["code", "serviceName"]);

/** The names of types, fields, arguments and enum values, and each member as `Type.member`. */
function namesIn({ definitions }: DocumentNode, isForeign: (type: string) => boolean): string[] {
  return definitions.filter(isTypeDefinitionNode).flatMap((node) => {
    const type = node.name.value;
    if (isForeign(type)) return [];
    const members = ("fields" in node ? node.fields : "values" in node ? node.values : undefined) ?? [];
    const names = members.flatMap((member) => [
      member.name.value,
      `${type}.${member.name.value}`,
      ...(member.kind === Kind.FIELD_DEFINITION ? (member.arguments ?? []).map(({ name }) => name.value) : []),
    ]);
    return [type, ...names];
  });
}

function hiddenNamesIn(supergraphSdl: string): Set<string> {
  const supergraph = parse(supergraphSdl, { noLocation: true });
  const { owns } = linkedFeaturesOf(supergraph);
  const shown = new Set(namesIn(apiDocumentOf(supergraph), owns));
  return new Set(namesIn(supergraph, owns).filter((name) => !shown.has(name)));
}

function mentions(value: unknown, hidden: ReadonlySet<string>): boolean {
  if (typeof value === "object" && value !== null) {
    return Object.entries(value).some(([key, inner]) => hidden.has(key) || mentions(inner, hidden));
  }
  if (typeof value !== "string") return false;
  return (value.match(/[\w.]+/g) ?? []).some((run) =>
    run.split(".").some((word, index, words) => hidden.has(word) || hidden.has(`${word}.${words[index + 1]}`)),
  );
}

/** `asked` holds the words of the client's operation. A step of a path that is not among them is the planner's. */
function concealed(error: JsonObject, hidden: ReadonlySet<string>, asked: ReadonlySet<string>): JsonObject {
  const { message, path, extensions } = error;
  const steps: unknown[] = Array.isArray(path) ? path : [];
  const foreign = steps.findIndex((step) => typeof step === "string" && !asked.has(step));
  const details = Object.entries(isJsonObject(extensions) ? extensions : {}).filter(
    ([key, value]) => KEPT_EXTENSIONS.has(key) || !mentions({ [key]: value }, hidden),
  );
  return {
    ...error,
    message: mentions(message, hidden) ? CONCEALED : message,
    path: foreign < 0 ? path : foreign === 0 ? undefined : steps.slice(0, foreign),
    extensions: extensions && Object.fromEntries(details),
  };
}

const isFromPlanner = ({ extensions }: JsonObject) =>
  isJsonObject(extensions) && extensions.code === "QUERY_PLANNING_FAILED";

/**
 * Keeps the names that a contract hides out of what subgraphs and the planner say. Other errors in a request come from
 * the API alone, and only quote the client: concealing those would confirm a guess.
 */
export function concealing(executor: Executor, supergraphSdl: string): Executor {
  const hidden = hiddenNamesIn(supergraphSdl);

  function conceal(body: string | Buffer, query: string, wasExecuted: boolean): string | Buffer {
    const response = body.includes('"errors":') ? parseExact(body.toString()) : undefined;
    if (!isJsonObject(response)) return body;
    const asked = new Set(query.match(/\w+/g));
    const inError = (error: JsonObject) =>
      wasExecuted || isFromPlanner(error) ? concealed(error, hidden, asked) : error;
    function inResult(result: JsonObject): JsonObject {
      const { errors, incremental } = result;
      return {
        ...result,
        ...(Array.isArray(errors) && { errors: errors.filter(isJsonObject).map(inError) }),
        ...(Array.isArray(incremental) && { incremental: incremental.filter(isJsonObject).map(inResult) }),
      };
    }
    return stringifyExact(inResult(response));
  }

  async function* concealParts({ parts }: ResultStream, query: string): ResultStream["parts"] {
    for await (const part of parts) yield conceal(part, query, true);
  }

  return async (request, context, subgraphs) => {
    const answer = await executor(request, context, subgraphs);
    const planned = answer.subscription;
    return {
      ...answer,
      body: conceal(answer.body, request.query, answer.kind === "executed"),
      stream: answer.stream && { ...answer.stream, parts: concealParts(answer.stream, request.query) },
      subscription: planned && {
        ...planned,
        complete: async (event, work) => conceal(await planned.complete(event, work), request.query, true),
      },
    };
  };
}
