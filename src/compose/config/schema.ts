import { z } from "zod";
import { positiveDuration } from "../../config/duration.js";
import { requestHeaders } from "../../config/headers.js";
import { httpUrl } from "../../config/http-url.js";
import { MAX_SUBGRAPHS } from "../sources/limits.js";
import { adaptSchema } from "./adapt.js";
import { contractsSchema } from "./contracts.js";
import { FEDERATION_VERSION } from "./federation-version.js";
import { lintLevelsSchema } from "./lint-levels.js";
import { routingUrlFault } from "./routing-url.js";
import { chosenSource } from "./schema-keys.js";

const path = z
  .string()
  .trim()
  .min(1)
  .regex(/^\P{Cc}*$/u, {
    error: "holds a control character. In double quotes a backslash starts an escape, so use forward slashes",
  })
  .meta({ title: "path" });

const needsRegistry = {
  message: "needs Apollo's registry, which Graphweld never contacts",
  params: {
    help: "Save the schema with `rover subgraph fetch GRAPH_REF --name NAME > NAME.graphql` and name it in file, or give the running subgraph's address in subgraph_url.",
  },
};

/** Rover's keys for what lives in Apollo's registry: known, so that they get a better answer than "unknown key". */
const registryKey = z.unknown().optional().meta({ description: "Needs Apollo's registry.", deprecated: true });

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
    introspection_headers: requestHeaders
      .optional()
      .describe("Headers to send to subgraph_url, and with check --live. They never reach the artifact."),
    introspection_timeout: positiveDuration
      .optional()
      .describe("How long subgraph_url, or check --live, may take. The default is 10s."),
    graphref: registryKey,
    subgraph: registryKey,
  })
  .superRefine((source, context) => {
    const chosen = chosenSource(source);
    if (chosen === "graphref") context.addIssue({ code: "custom", path: [chosen], ...needsRegistry });
    if (chosen) return;
    const params = { help: "Give it file, sdl or subgraph_url.", absence: true };
    context.addIssue({ code: "custom", message: "names no source", params });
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
  schema: schemaSource.describe("Where the subgraph's SDL comes from: one of file, sdl and subgraph_url."),
  adapt: adaptSchema.optional().describe("Marks a plain GraphQL service, and says how it joins the graph."),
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
  contracts: contractsSchema.optional().describe("Variants of the API, cut by `@tag`, by name."),
  lint: lintLevelsSchema
    .optional()
    .describe("The level of each lint rule and composition hint, by its code: error, warning, info or off."),
  graph_ref: registryKey.refine((value) => value === undefined, needsRegistry),
});

export type SubgraphsConfig = z.output<typeof subgraphsConfigSchema>;
export type SubgraphConfig = z.output<typeof subgraph>;
