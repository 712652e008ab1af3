// Writes the SDL that the products subgraph serves. An application context has no HTTP server, so no port is opened.
import { writeFile } from "node:fs/promises";
import { NestFactory } from "@nestjs/core";
import { GraphQLSchemaHost } from "@nestjs/graphql";
import { graphql } from "graphql";
import { ProductsModule } from "./products.module.js";

const context = await NestFactory.createApplicationContext(ProductsModule, { logger: ["error", "warn"] });
// A path in `autoSchemaFile` would work too, but the service would then write that file at every start.
const { data, errors } = await graphql({
  schema: context.get(GraphQLSchemaHost).schema,
  source: "{ _service { sdl } }",
});
await context.close();
if (errors) throw new AggregateError(errors, "The products subgraph did not give its SDL.");

const { _service } = data as { _service: { sdl: string } };
await writeFile(new URL("../products.graphql", import.meta.url), _service.sdl);
