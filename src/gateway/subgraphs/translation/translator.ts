import type { GraphQLFormattedError } from "graphql";
import { LRUCache } from "lru-cache";
import type { Translation } from "../../../artifact/translation.js";
import { parseExact, stringifyExact } from "../../exact-json.js";
import { isJsonObject } from "../../json.js";
import type { SubgraphFailure, SubgraphReply } from "../exchange.js";
import type { OutgoingRequest, SubgraphResult } from "../request.js";
import { readResponse, type SubgraphResponse } from "../response.js";
import type { ServiceResponse } from "./calls.js";
import { Dictionary } from "./dictionary.js";
import { conditionsOf, type GraphqlRequest, Operation } from "./operation.js";
import type { Lost, Send } from "./round.js";
import { SchemaIndex } from "./schema-index.js";
import { type Translated, translate } from "./translated.js";

/** For each plain service. */
const CACHE_BYTES = 16 * 1024 * 1024;

/** Reads a body that an engine wrote. */
export function requestIn(body: string | Buffer): GraphqlRequest {
  const json = parseExact(body.toString());
  const { query, operationName, variables } = isJsonObject(json) ? json : {};
  return {
    query: String(query),
    operationName: typeof operationName === "string" ? operationName : undefined,
    variables: isJsonObject(variables) ? variables : undefined,
  };
}

/** A service that refuses a key gives no data, and says which key only in the message that masking hides. */
function readServiceResponse(reply: SubgraphReply): ServiceResponse | SubgraphFailure {
  const response = readResponse(reply);
  if (!response.ok || response.data || !reply.masksErrors) return response;
  const written = readResponse({ ...reply, masksErrors: false });
  return written.ok ? { ...response, unmasked: written.errors } : response;
}

/** Answers as a federation subgraph, by asking a plain service ordinary queries. */
export class Translator {
  readonly #dictionary: Dictionary;
  readonly #cache = new LRUCache<string, Translated>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ operation }) => operation.bytes,
  });

  private constructor(dictionary: Dictionary) {
    this.#dictionary = dictionary;
  }

  /** Throws when the SDL does not parse. */
  static async load(sdl: string, translation: Translation): Promise<Translator> {
    return new Translator(new Dictionary(await SchemaIndex.read(sdl), translation));
  }

  /** A failure is passed on when it leaves nothing to answer with. Otherwise it becomes errors in the answer. */
  async answer<Failure extends Lost>(
    request: GraphqlRequest,
    send: Send<Failure>,
  ): Promise<SubgraphResponse | Failure> {
    const key = `${request.operationName} ${conditionsOf(request)} ${request.query}`;
    const cached = this.#cache.get(key);
    const translated = cached ?? translate(new Operation(this.#dictionary, request));
    if (!cached) this.#cache.set(key, translated);
    const { bytes } = translated.operation;
    const answer = await translated.answer(request.variables ?? {}, send);
    if (translated.operation.bytes !== bytes) {
      this.#cache.delete(key);
      this.#cache.set(key, translated);
    }
    return answer;
  }

  /** The same, in the subgraph client's terms. Each request to the service has headers of its own. */
  async intercept(
    request: OutgoingRequest,
    send: (request: OutgoingRequest) => Promise<SubgraphResult>,
    report: (failure: SubgraphFailure) => GraphQLFormattedError,
  ): Promise<SubgraphResult> {
    const answer = await this.answer(requestIn(request.body), async (own, isMutation) => {
      const reply = await send({
        ...request,
        body: stringifyExact(own),
        isMutation,
        headers: new Map(request.headers),
      });
      const response = reply.ok ? readServiceResponse(reply) : reply;
      return response.ok ? response : { ok: false as const, reply, describe: () => report(response) };
    });
    if (!answer.ok) return answer.reply;
    const body = Buffer.from(stringifyExact({ data: answer.data, errors: answer.errors }));
    return { ok: true, status: 200, headers: {}, body };
  }
}
