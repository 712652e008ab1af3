import { executeSync, parse } from "graphql";
import { LRUCache } from "lru-cache";
import type { Artifact } from "../../artifact/artifact.js";
import { messageOf } from "../../diagnostics/problem.js";
import { parseExact, rounded, stringifyExact } from "../../gateway/exact-json.js";
import { isJsonObject, type JsonObject } from "../../gateway/json.js";
import { Entities } from "./entities.js";
import { type MockContext, MockObject } from "./objects.js";
import { learnKeys, type SubgraphRequest } from "./observe.js";
import { resolveField } from "./resolve.js";
import { buildMockSchema, hiddenInSupergraph, type MockSchema } from "./schema.js";

interface MockedSubgraph {
  readonly name: string;
  /** As in the artifact. */
  readonly sdl: string;
}

const MAX_SCHEMAS = 256;
/** Pages inside pages multiply, and an answer is built on the thread that serves. */
const MAX_FIELDS = 200_000;

function readRequest(body: string): SubgraphRequest {
  const request = parseExact(body);
  if (!isJsonObject(request) || typeof request.query !== "string") throw new Error("The request has no query.");
  return {
    document: parse(request.query),
    variables: isJsonObject(request.variables) ? request.variables : {},
    operationName: typeof request.operationName === "string" ? request.operationName : undefined,
  };
}

function run(context: MockContext, request: SubgraphRequest, sdl: string) {
  let fields = 0;
  const attempt = (variableValues: JsonObject) =>
    executeSync({
      schema: context.mock.schema,
      document: request.document,
      operationName: request.operationName,
      variableValues,
      fieldResolver: (source, args, _, info) => {
        if (++fields > MAX_FIELDS) return null;
        return info.parentType.name === "_Service" ? sdl : resolveField(source, args, context, info);
      },
      typeResolver: (value) => (value instanceof MockObject ? value.type.name : undefined),
    });
  const exact = attempt(request.variables);
  // A Float refuses a number that was kept with more digits than a double has.
  const result = "data" in exact ? exact : attempt(rounded(request.variables));
  if (fields > MAX_FIELDS) throw new Error(`The answer would have over ${MAX_FIELDS} fields. Ask for smaller pages.`);
  return result;
}

/** Answers for subgraphs that are not running, from their schemas. */
export class Mocks {
  readonly #schemas = new LRUCache<string, MockSchema>({ max: MAX_SCHEMAS });
  readonly #hidden = new WeakMap<Artifact, readonly string[]>();
  readonly #entities = new Entities();

  /**
   * Answers one subgraph request (its JSON body) with a GraphQL response as JSON. Never rejects.
   * With `graph`, it also avoids what only another subgraph or a contract hides.
   */
  async answer(subgraph: MockedSubgraph, body: string, graph?: Artifact): Promise<string> {
    try {
      return stringifyExact(run(this.#contextOf(subgraph, graph), readRequest(body), subgraph.sdl));
    } catch (error) {
      return JSON.stringify({
        errors: [{ message: `The mock of ${subgraph.name} cannot answer. ${messageOf(error)}` }],
      });
    }
  }

  /** Sees what a real subgraph was asked and answered, to learn keys that exist. Never throws; bounded memory. */
  observe(subgraph: MockedSubgraph, requestBody: string, responseBody: string): void {
    try {
      const response = parseExact(responseBody);
      if (isJsonObject(response)) learnKeys(this.#contextOf(subgraph), readRequest(requestBody), response.data);
    } catch {
      // An exchange that cannot be read teaches nothing, and the gateway reports it.
    }
  }

  #contextOf({ sdl }: MockedSubgraph, graph?: Artifact): MockContext {
    const mock = this.#schemas.get(sdl) ?? buildMockSchema(sdl);
    this.#schemas.set(sdl, mock);
    const hidden = graph ? new Set([...mock.hidden, ...this.#hiddenIn(graph)]) : mock.hidden;
    return { mock: { ...mock, hidden }, entities: this.#entities };
  }

  #hiddenIn(graph: Artifact): readonly string[] {
    const hidden = this.#hidden.get(graph) ?? hiddenInSupergraph(graph.supergraphSdl);
    this.#hidden.set(graph, hidden);
    return hidden;
  }
}
