import { ApolloGatewayDriver, type ApolloGatewayDriverConfig } from "@nestjs/apollo";
import { Module } from "@nestjs/common";
import { GraphQLModule } from "@nestjs/graphql";
import { artifactManager } from "graphweld";

// Without this, ApolloGateway's constructor probes cloud metadata addresses and exports telemetry.
process.env.APOLLO_TELEMETRY_DISABLED = "1";

@Module({
  imports: [
    GraphQLModule.forRootAsync<ApolloGatewayDriverConfig>({
      driver: ApolloGatewayDriver,
      useFactory: () => ({
        gateway: { supergraphSdl: artifactManager({ artifact: process.env.ARTIFACT ?? "supergraph.json" }) },
        // Nest's GraphiQL page loads its scripts from a CDN.
        server: { graphiql: false },
      }),
    }),
  ],
})
export class GatewayModule {}
