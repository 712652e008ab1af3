import { compose, extractValidationError, type ValidationError } from "@apollo/composition";
import {
  buildSubgraph,
  errorCauses,
  type Subgraph,
  Subgraphs,
  upgradeSubgraphsIfNecessary,
} from "@apollo/federation-internals";
import type { ASTNode, DocumentNode, GraphQLError } from "graphql";
import type { Severity } from "../../diagnostics/diagnostic.js";
import { messageOf } from "../../diagnostics/problem.js";
import { withFixedLocale } from "./fixed-locale.js";

export interface ComposerInput {
  readonly name: string;
  readonly url: string;
  readonly document: DocumentNode;
}

/** An error or hint as the composer gives it. */
export interface Finding {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly nodes: readonly ASTNode[];
  readonly coordinate?: string | undefined;
  /** The subgraph that the composer blames, when it blames one. */
  readonly subgraph?: string | undefined;
  readonly unsatisfiable?: ValidationError | undefined;
}

export interface ComposerRun {
  /** The stage that gave the errors: checking each subgraph, or joining them. */
  readonly stage: "subgraphs" | "supergraph";
  readonly findings: readonly Finding[];
  /** As merging saw them, with Federation 1 rewritten to Federation 2. Empty in the `subgraphs` stage. */
  readonly merged: readonly Subgraph[];
  /** Present when there is no error. */
  readonly supergraphSdl?: string;
}

function findingOf(error: GraphQLError, names: readonly string[]): Finding {
  const subgraph = names.find((name) => error.message.startsWith(`[${name}] `));
  return {
    // The composer upper-cases some codes in the machine's locale as it loads.
    code: String(error.extensions?.code ?? "INVALID_GRAPHQL").replaceAll("İ", "I"),
    severity: "error",
    message: subgraph === undefined ? error.message : error.message.replaceAll(`[${subgraph}] `, ""),
    nodes: error.nodes ?? [],
    subgraph,
    unsatisfiable: extractValidationError(error),
  };
}

function findingsOfThrown(thrown: unknown, names: readonly string[]): Finding[] {
  const causes = thrown instanceof Error ? errorCauses(thrown) : undefined;
  if (causes) return causes.map((cause) => findingOf(cause, names));
  return [
    { code: "COMPOSER_FAILED", severity: "error", message: `The composer failed: ${messageOf(thrown)}`, nodes: [] },
  ];
}

/** A search for further conflicts runs the composer again, mostly on unchanged subgraphs. */
const built = new WeakMap<ComposerInput, Subgraph | Finding[]>();

function build(input: ComposerInput): Subgraph | Finding[] {
  let result = built.get(input);
  if (!result) {
    try {
      result = buildSubgraph(input.name, input.url, input.document);
    } catch (thrown) {
      result = findingsOfThrown(thrown, [input.name]).map((finding) => ({ ...finding, subgraph: input.name }));
    }
    built.set(input, result);
  }
  return result;
}

function runStages(inputs: readonly ComposerInput[]): ComposerRun {
  const names = inputs.map(({ name }) => name);
  const subgraphs = new Subgraphs();
  const invalid: Finding[] = [];
  for (const result of inputs.map(build)) {
    if (Array.isArray(result)) invalid.push(...result);
    else subgraphs.add(result);
  }
  if (invalid.length > 0) return { stage: "subgraphs", findings: invalid, merged: [] };

  try {
    const upgrade = upgradeSubgraphsIfNecessary(subgraphs);
    if (upgrade.errors)
      return { stage: "subgraphs", findings: upgrade.errors.map((error) => findingOf(error, names)), merged: [] };

    const merged = upgrade.subgraphs.values();
    const result = compose(upgrade.subgraphs);
    if (result.errors)
      return { stage: "supergraph", findings: result.errors.map((error) => findingOf(error, names)), merged };

    const findings = result.hints.map(({ definition, message, nodes = [], coordinate }): Finding => {
      return {
        code: definition.code,
        severity: definition.level.name === "WARN" ? "warning" : "info",
        message,
        nodes,
        coordinate,
      };
    });
    return { stage: "supergraph", findings, merged, supergraphSdl: result.supergraphSdl };
  } catch (thrown) {
    return { stage: "supergraph", findings: findingsOfThrown(thrown, names), merged: [] };
  }
}

/** Runs Apollo's composer, which stops after the first of its stages that finds an error. */
export function runComposer(inputs: readonly ComposerInput[]): ComposerRun {
  return withFixedLocale(() => runStages(inputs));
}
