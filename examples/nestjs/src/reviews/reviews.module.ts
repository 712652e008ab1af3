import { readFileSync } from "node:fs";
import { ApolloFederationDriver, type ApolloFederationDriverConfig } from "@nestjs/apollo";
import { Module } from "@nestjs/common";
import { GraphQLModule } from "@nestjs/graphql";
import { ReviewsResolver } from "./reviews.resolver.js";

@Module({
  imports: [
    GraphQLModule.forRoot<ApolloFederationDriverConfig>({
      driver: ApolloFederationDriver,
      typeDefs: readFileSync(new URL("../../reviews.graphql", import.meta.url), "utf8"),
      graphiql: false,
    }),
  ],
  providers: [ReviewsResolver],
})
export class ReviewsModule {}
