// Starts one of the three services: `node dist/main.js products`.
import type { Type } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";

// Nest collects decorated types for the whole process, so each service imports only its own module.
const services = new Map<string, { port: number; load: () => Promise<Type> }>([
  ["gateway", { port: 4200, load: async () => (await import("./gateway/gateway.module.js")).GatewayModule }],
  ["products", { port: 4201, load: async () => (await import("./products/products.module.js")).ProductsModule }],
  ["reviews", { port: 4202, load: async () => (await import("./reviews/reviews.module.js")).ReviewsModule }],
]);

const name = process.argv[2];
const service = services.get(name);
if (!service) {
  console.error(`Name the service to start: ${[...services.keys()].join(", ")}.`);
  process.exit(2);
}

const app = await NestFactory.create(await service.load(), { logger: ["error", "warn"] });
app.enableShutdownHooks();
await app.listen(process.env.PORT ?? service.port, "127.0.0.1");
console.log(`${name} is at ${await app.getUrl()}/graphql`);
