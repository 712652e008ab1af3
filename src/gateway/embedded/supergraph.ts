import { assertValidSchema, buildASTSchema, type DocumentNode, type GraphQLSchema, parse } from "graphql";
import { apiDocumentOf } from "../../artifact/api-document.js";
import { type Diagnostic, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { checkFeatures } from "../engine/features.js";
import { outlineOf } from "../supergraph/outline.js";

export interface NamedSubgraph {
  readonly name: string;
  /** Empty when the supergraph has none. */
  readonly url: string;
}

/** A supergraph that has passed the quick checks. The planner's thread makes the others. */
export interface Supergraph {
  readonly sdl: string;
  readonly document: DocumentNode;
  readonly subgraphs: readonly NamedSubgraph[];
  readonly warnings: readonly Diagnostic[];
}

export const NO_SUBSCRIPTIONS = "The embedded gateway does not run subscriptions. `graphweld serve` does.";

/** Throws on a syntax error. */
export function readSupergraph(sdl: string): Outcome<Supergraph> {
  if (typeof sdl !== "string") return refuse("SUPERGRAPH_INVALID", "supergraphSdl gave no string of SDL.");
  const document = parse(sdl, { noLocation: true });
  const outline = outlineOf(document);
  if (outline.subgraphs.length === 0) {
    return refuse("SUPERGRAPH_INVALID", "The SDL names no subgraphs, so it is not a supergraph.", {
      help: "Use what `graphweld print supergraph` prints.",
    });
  }
  if (outline.access.rights.length > 0) {
    const message =
      "The supergraph uses @authenticated, @requiresScopes or @policy, which only `graphweld serve` enforces.";
    return refuse("ENGINE_FEATURE_UNSUPPORTED", message, { help: "Serve it with that command." });
  }
  const features = checkFeatures(outline, "compiled");
  if (!features.ok) return features;
  const ignored = outline.hasSubscriptions
    ? [problem("ENGINE_FEATURE_IGNORED", NO_SUBSCRIPTIONS, { severity: "warning" })]
    : [];
  return succeed({ sdl, document, subgraphs: outline.subgraphs, warnings: [...features.diagnostics, ...ignored] });
}

/** What Apollo Server validates operations against. It would drop an invalid one in silence, so that throws here. */
export function apiSchemaOf({ document }: Supergraph): GraphQLSchema {
  const schema = buildASTSchema(apiDocumentOf(document), { assumeValidSDL: true });
  assertValidSchema(schema);
  return schema;
}
