import { ApolloFederationDriver, type ApolloFederationDriverConfig } from "@nestjs/apollo";
import { Module } from "@nestjs/common";
import { GraphQLModule } from "@nestjs/graphql";
import { ProductsResolver } from "./products.resolver.js";

@Module({
  imports: [
    GraphQLModule.forRoot<ApolloFederationDriverConfig>({
      driver: ApolloFederationDriver,
      autoSchemaFile: { federation: 2 },
      graphiql: false,
    }),
  ],
  providers: [ProductsResolver],
})
export class ProductsModule {}
