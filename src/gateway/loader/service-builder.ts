import type { GraphQLDataSource } from "@apollo/gateway";
import type { Translators } from "../subgraphs/translators.js";

export interface ServiceDefinition {
  readonly name: string;
  readonly url?: string | undefined;
}

/** Makes the data sources of a stock `ApolloGateway`. It keeps them across reloads, so each request looks up its translator. */
export class ServiceBuilder {
  /** The subgraphs whose requests pass through here. */
  readonly built = new Set<string>();
  live: Translators = new Map();
  /** An operation keeps the translators that its first fetch had. */
  readonly #byOperation = new WeakMap<object, Translators>();

  build({ name, url }: ServiceDefinition, given: GraphQLDataSource | undefined): GraphQLDataSource {
    this.built.add(name);
    let inner = given;
    return {
      process: async (options) => {
        const operation = "incomingRequestContext" in options ? options.incomingRequestContext : undefined;
        const translator = operation && this.#translatorsFor(operation).get(name);
        inner ??= new (await import("@apollo/gateway")).RemoteGraphQLDataSource({ url });
        if (!translator) return inner.process(options);
        const { processTranslated } = await import("../subgraphs/translation/data-source.js");
        return processTranslated(translator, name, inner, options);
      },
    };
  }

  #translatorsFor(operation: object): Translators {
    const translators = this.#byOperation.get(operation) ?? this.live;
    this.#byOperation.set(operation, translators);
    return translators;
  }
}
