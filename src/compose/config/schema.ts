import { z } from "zod";
import { positiveDuration } from "../../config/duration.js";
import { httpUrl } from "../../config/http-url.js";
import { listOf } from "../../diagnostics/wording.js";
import { MAX_SUBGRAPHS } from "../sources/limits.js";
import { FEDERATION_VERSION } from "./federation-version.js";
import { routingUrlFault } from "./routing-url.js";

const path = z
  .string()
  .trim()
  .min(1)
  .regex(/^\P{Cc}*$/u, {
    error: "holds a control character. In double quotes a backslash starts an escape, so use forward slashes",
  })
  .meta({ title: "path" });

const headerName = z
  .string()
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, "is not a valid header name")
  .refine(
    (name) => !/^(content-length|transfer-encoding|connection|keep-alive|upgrade|expect|accept-encoding)$/i.test(name),
    "is a header that the HTTP client sets itself",
  );

const headerValue = z
  .string()
  .trim()
  .regex(/^[\t -~\u00a0-\u00ff]*$/, "holds a line break, or another character that a header cannot carry");

/** Rover's keys for what lives in Apollo's registry: known, so that they get a better answer than "unknown key". */
const registryKey = z
  .unknown()
  .refine(() => false, {
    error: "needs Apollo's registry, which Graphweld never contacts",
    params: {
      help: "Save the schema with `rover subgraph fetch GRAPH_REF --name NAME > NAME.graphql` and name it in file, or give the running subgraph's address in subgraph_url.",
    },
  })
  .optional();

const SOURCES = ["file", "sdl", "subgraph_url"] as const;

const schemaSource = z
  .strictObject({
    file: z
      .union([path, z.array(path).min(1)])
      .optional()
      .describe(
        "A path, a glob or a list of them, relative to this file. An entry that starts with ! leaves files out.",
      ),
    sdl: z.string().optional().describe("The schema itself."),
    subgraph_url: httpUrl.optional().describe("The address of the running subgraph, which is asked for its schema."),
    introspection_headers: z
      .record(headerName, headerValue)
      .optional()
      .describe("Headers to send to subgraph_url. They never reach the artifact."),
    introspection_timeout: positiveDuration.optional().describe("How long subgraph_url may take. The default is 10s."),
    graphref: registryKey.meta({ description: "Refused, because it needs Apollo's registry.", deprecated: true }),
    subgraph: z.string().optional().meta({ description: "Rover's companion to graphref.", deprecated: true }),
  })
  .superRefine((source, context) => {
    if (source.graphref !== undefined) return;
    const reject = (message: string, help: string, key?: string) =>
      context.addIssue({ code: "custom", message, path: key ? [key] : [], params: { help, absence: !key } });
    const given = SOURCES.filter((key) => source[key] !== undefined);
    if (given.length === 0) reject("names no source", `Give it ${listOf(SOURCES, "or")}.`);
    if (given.length > 1) reject(`cannot stand beside ${given[0]}`, "Keep one source for the schema.", given[1]);
    if (source.subgraph !== undefined) reject("goes only with graphref", "Remove it.", "subgraph");
    for (const key of ["introspection_headers", "introspection_timeout"] as const) {
      if (source[key] !== undefined && given.length > 0 && !given.includes("subgraph_url"))
        reject("has no effect without subgraph_url", "Remove it.", key);
    }
  });

const routingUrl = z
  .string("must be a URL")
  .trim()
  .superRefine((address, context) => {
    const fault = routingUrlFault(address);
    if (fault) context.addIssue({ code: "custom", message: fault.message, params: { help: fault.help } });
  })
  .meta({ title: "URL" });

const subgraph = z.strictObject({
  routing_url: routingUrl
    .optional()
    .describe("Where the gateway sends requests. Without it subgraph_url serves, or else gateway.yaml must give one."),
  schema: schemaSource.describe("Where the subgraph's SDL comes from: exactly one of file, sdl and subgraph_url."),
});

const subgraphName = z.string().regex(/^(?!\s*$)\P{Cc}+$/u, "has a name that is empty or holds a control character");

/** The keys of `subgraphs.yaml`: a superset of those of Rover's `supergraph.yaml`. */
export const subgraphsConfigSchema = z.strictObject({
  federation_version: z
    .string()
    .trim()
    .regex(FEDERATION_VERSION, "is not a Federation version")
    .optional()
    .describe("The composition that the graph expects: 2, latest-2, or an exact version such as =2.9.3."),
  subgraphs: z
    .record(subgraphName, subgraph)
    .refine((all) => Object.keys(all).length > 0, "lists no subgraph")
    .refine((all) => Object.keys(all).length <= MAX_SUBGRAPHS, `lists more than the limit of ${MAX_SUBGRAPHS}`)
    .describe("Each subgraph under its name, as in `users: { routing_url: …, schema: { file: users.graphql } }`."),
  graph_ref: registryKey.meta({ description: "Refused, because it needs Apollo's registry.", deprecated: true }),
});

export type SubgraphsConfig = z.output<typeof subgraphsConfigSchema>;
export type SubgraphConfig = z.output<typeof subgraph>;
