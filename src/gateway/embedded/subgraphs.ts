import type { GraphQLDataSource } from "@apollo/gateway";
import { GraphQLDataSourceRequestKind } from "@apollo/gateway/dist/datasources/types.js";
import { httpUrlFault } from "../../config/http-url.js";
import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../../diagnostics/problem.js";
import { displayUrl } from "../../diagnostics/source.js";
import { listOf } from "../../diagnostics/wording.js";
import { Pools } from "../subgraphs/pools.js";
import type { Log } from "../telemetry/log.js";
import { dataSourceTransport } from "./data-source.js";
import type { GatewayOptions } from "./options.js";
import { ownDataSource, ownTransport } from "./own-client.js";
import type { NamedSubgraph } from "./supergraph.js";
import type { Transport } from "./transport.js";

/** Under the name that subgraphs' logs and allowlists know from `ApolloGateway`. */
const HEALTH_QUERY = "query __ApolloServiceHealthCheck__ { __typename }";

const keyOf = (name: string, url: string) => JSON.stringify([name, url]);

function checkUrl({ name, url }: NamedSubgraph): Outcome<unknown> {
  const help = "Compose again with its routing_url, or reach it through buildService.";
  if (url === "") return refuse("SUBGRAPH_URL_MISSING", `Subgraph ${name} has no URL in the supergraph.`, { help });
  const fault = httpUrlFault(url);
  if (!fault) return succeed(url);
  const message = `The URL of subgraph ${name}, ${displayUrl(url)}, ${fault.message}.`;
  return refuse("SUBGRAPH_URL_UNUSABLE", message, { help });
}

/** Reaches subgraphs: through the data sources of `buildService`, or else through our own client. */
export class Subgraphs {
  readonly #buildService: GatewayOptions["buildService"];
  readonly #log: Log;
  readonly #pools = new Pools();
  readonly #dataSources = new Map<string, GraphQLDataSource>();

  constructor(buildService: GatewayOptions["buildService"], log: Log) {
    this.#buildService = buildService;
    this.#log = log;
  }

  /** A data source may ignore its URL, so only our own client needs one. */
  checkUrls(subgraphs: readonly NamedSubgraph[]): Outcome<unknown> {
    return allOf(this.#buildService ? [] : subgraphs.map(checkUrl));
  }

  /** Asking for another URL leaves live traffic where it is. */
  dataSourceFor({ name, url = "" }: { name: string; url?: string }): GraphQLDataSource {
    if (!this.#buildService) return ownDataSource(url, this.#pools);
    const dataSource = this.#dataSources.get(keyOf(name, url)) ?? this.#buildService({ name, url });
    if (typeof dataSource?.process !== "function") {
      throw new TypeError(`buildService must return a data source, with a process method, for subgraph ${name}.`);
    }
    this.#dataSources.set(keyOf(name, url), dataSource);
    return dataSource;
  }

  connect(subgraph: NamedSubgraph): Transport {
    return this.#buildService
      ? dataSourceTransport(this.dataSourceFor(subgraph), this.#log)
      : ownTransport(subgraph, this.#pools, this.#log);
  }

  /** Forgets the data sources of subgraphs that have gone or moved. */
  keepOnly(subgraphs: readonly NamedSubgraph[]): void {
    const kept = new Set(subgraphs.map(({ name, url }) => keyOf(name, url)));
    for (const key of this.#dataSources.keys()) if (!kept.has(key)) this.#dataSources.delete(key);
  }

  /** As with Apollo's check, any GraphQL response passes: the request has no context, and so often no credentials. */
  async checkHealth(subgraphs: readonly NamedSubgraph[]): Promise<void> {
    const verdicts = await Promise.all(
      subgraphs.map(async (subgraph) => {
        try {
          await this.dataSourceFor(subgraph).process({
            kind: GraphQLDataSourceRequestKind.HEALTH_CHECK,
            request: { query: HEALTH_QUERY },
            context: {},
          });
          return [];
        } catch (error) {
          return [`subgraph ${subgraph.name} (${messageOf(error)})`];
        }
      }),
    );
    const faults = verdicts.flat();
    if (faults.length > 0) throw new Error(`The health check failed for ${listOf(faults)}.`);
  }

  stop(): Promise<void> {
    return this.#pools.destroy();
  }
}
