import type { ApolloGateway, GraphQLDataSource, SupergraphManager, SupergraphSdlHook } from "@apollo/gateway";
import type { GraphQLSchema } from "graphql";

export type Executor = ApolloGateway["executor"];

/** One request, as Apollo Server hands it to a gateway. */
export type IncomingRequest = Parameters<Executor>[0];

export type SchemaListener = (update: { apiSchema: GraphQLSchema; coreSupergraphSdl: string }) => void;

type LabelSettings = Readonly<Record<string, boolean | number>>;

export interface GatewayOptions {
  /** The supergraph, or a hook or manager that supplies it and its updates. */
  readonly supergraphSdl: string | SupergraphSdlHook | SupergraphManager;
  /** Makes a subgraph's data source, once for each name and URL. The default is Graphweld's own client. */
  readonly buildService?: (subgraph: { name: string; url?: string }) => GraphQLDataSource;
  /** By label of `@override`: whether it is on, or for what percentage of requests. A custom label is off otherwise. */
  readonly overrideLabels?: LabelSettings | ((request: IncomingRequest) => LabelSettings | Promise<LabelSettings>);
  /** Gets refused updates, and the causes that clients are not told. The default is `console`. */
  readonly logger?: { warn(message: string): void; error(message: string): void };
}
