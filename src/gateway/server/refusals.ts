import { Rejection } from "./rejection.js";
import { rejected } from "./reply.js";

const unavailable = (message: string) =>
  rejected(new Rejection(503, "SERVICE_UNAVAILABLE", message, ["retry-after", "1"]));

export const starting = unavailable("The gateway has no supergraph yet.");
export const closing = unavailable("The gateway is shutting down.");
export const notFound = rejected(new Rejection(404, "BAD_REQUEST", "There is no such route. GraphQL is at /graphql."));
export const onlyGet = rejected(new Rejection(405, "BAD_REQUEST", "Use GET.", ["allow", "GET, HEAD"]));
export const crashed = rejected(new Rejection(500, "INTERNAL_ERROR", "The gateway failed. Its log has the cause."));
export const foreignOrigin = new Rejection(403, "CORS_ORIGIN_REFUSED", "This origin is not listed in cors.origins.");
