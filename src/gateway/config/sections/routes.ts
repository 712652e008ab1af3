import { z } from "zod";

const file = z.string().min(1);

const target = z.strictObject({
  file: file.describe("The file that holds the operation and its fragments: a path from this file."),
  operation: z.string().min(1).optional().describe("The operation's name. Not needed when the file has only one."),
});

export const routeKeys = {
  routes: z
    .record(z.string(), z.union([file, target]))
    .optional()
    .describe("REST routes, by method and path, such as `GET /users/:id`. A bare path stands for `file`."),
  openapi: z
    .union([z.boolean(), z.string().regex(/^(\/[\w.~-]+)+$/, "must be a path, such as /openapi.json")])
    .optional()
    .describe("The path of the routes' OpenAPI document, or `false` for none. By default, `/openapi.json`."),
};

export type RouteEntries = NonNullable<z.output<typeof routeKeys.routes>>;
export type RouteEntry = RouteEntries[string];

export const fileOf = (entry: RouteEntry): string => (typeof entry === "string" ? entry : entry.file);

/** Every method that some route takes. */
export function methodsOf(routes: RouteEntries = {}): string[] {
  return [...new Set(["GET", ...Object.keys(routes).map((name) => name.trim().replace(/\s.*/s, ""))])];
}
