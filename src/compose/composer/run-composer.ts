import {
  type CompositionSuccess,
  compose,
  extractValidationError,
  type ValidationError,
  validateSatisfiability,
} from "@apollo/composition";
import { buildSubgraph, errorCauses, type Subgraph, upgradeSubgraphsIfNecessary } from "@apollo/federation-internals";
import type { ASTNode, DocumentNode, GraphQLError } from "graphql";
import type { Severity } from "../../diagnostics/diagnostic.js";
import { messageOf } from "../../diagnostics/problem.js";
import type { ComposerMemory } from "./composer-memory.js";
import { withFixedLocale } from "./fixed-locale.js";
import { isSurelySatisfiable } from "./satisfiability.js";
import { type Composition, splice } from "./splice.js";
import { listedOnce, subgraphsOf } from "./subgraph-list.js";
import { upgradeChanged } from "./upgrade.js";

export interface ComposerInput {
  readonly name: string;
  readonly url: string;
  readonly document: DocumentNode;
}

export interface ComposerOptions {
  /** Without it, the composer takes no shortcut. */
  readonly memory?: ComposerMemory | undefined;
  readonly onPhase?: ((name: string) => void) | undefined;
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
  /** As merging saw them, with Federation 1 rewritten to Federation 2. Empty in the `subgraphs` stage, and after a splice. */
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

function findingOfHint({ definition, message, nodes = [], coordinate }: CompositionSuccess["hints"][number]): Finding {
  const severity = definition.level.name === "WARN" ? "warning" : "info";
  return { code: definition.code, severity, message, nodes, coordinate };
}

/** Merges a slice, which need not be satisfiable. What is wrong with one that fails is of no interest. */
function mergeSlice(inputs: readonly ComposerInput[]): Composition | undefined {
  try {
    const subgraphs = subgraphsOf(inputs.map(({ name, url, document }) => buildSubgraph(name, url, document)));
    const { errors, supergraphSdl, hints } = compose(subgraphs, { runSatisfiability: false });
    return errors ? undefined : { inputs, supergraphSdl, hints: hints.map(findingOfHint), typeOrder: [] };
  } catch {
    return undefined;
  }
}

function runSplice(inputs: readonly ComposerInput[], memory: ComposerMemory): ComposerRun | undefined {
  for (const last of memory.compositions) {
    const next = splice(last, inputs, mergeSlice);
    if (!next) continue;
    if (!isSurelySatisfiable(next.supergraphSdl, next.typeOrder, memory)) return undefined;
    memory.keep(next, last);
    memory.count("spliced");
    return { stage: "supergraph", findings: next.hints, merged: [], supergraphSdl: next.supergraphSdl };
  }
  return undefined;
}

function join(
  inputs: readonly ComposerInput[],
  valid: readonly Subgraph[],
  { memory, onPhase }: ComposerOptions,
): ComposerRun {
  const names = inputs.map(({ name }) => name);
  const findingsOf = (errors: readonly GraphQLError[]) => errors.map((error) => findingOf(error, names));
  const upgrade = memory ? upgradeChanged(valid, memory) : upgradeSubgraphsIfNecessary(subgraphsOf(valid));
  if (upgrade.errors) return { stage: "subgraphs", findings: findingsOf(upgrade.errors), merged: [] };

  onPhase?.("merging");
  const run = { stage: "supergraph", merged: upgrade.subgraphs.values() } as const;
  const subgraphs = memory ? listedOnce(upgrade.subgraphs) : upgrade.subgraphs;
  const { errors, schema, supergraphSdl, hints } = compose(subgraphs, { runSatisfiability: !memory });
  if (errors) return { ...run, findings: findingsOf(errors) };
  const findings = hints.map(findingOfHint);
  if (!memory) return { ...run, findings, supergraphSdl };

  onPhase?.("checking satisfiability");
  const typeOrder = schema.types().map(({ name }) => name);
  if (isSurelySatisfiable(supergraphSdl, typeOrder, memory)) {
    memory.keep({ inputs, supergraphSdl, hints: findings, typeOrder });
    return { ...run, findings, supergraphSdl };
  }
  const checked = validateSatisfiability({ supergraphSchema: schema });
  if (checked.errors) return { ...run, findings: findingsOf(checked.errors) };
  return { ...run, findings: [...findings, ...(checked.hints ?? []).map(findingOfHint)], supergraphSdl };
}

function runStages(inputs: readonly ComposerInput[], options: ComposerOptions): ComposerRun {
  options.onPhase?.("checking subgraphs");
  const valid: Subgraph[] = [];
  const invalid: Finding[] = [];
  for (const result of inputs.map(build)) {
    if (Array.isArray(result)) invalid.push(...result);
    else valid.push(result);
  }
  if (invalid.length > 0) return { stage: "subgraphs", findings: invalid, merged: [] };

  let isTelling = false;
  const onPhase = (name: string) => {
    isTelling = true;
    options.onPhase?.(name);
    isTelling = false;
  };
  try {
    return (options.memory && runSplice(inputs, options.memory)) ?? join(inputs, valid, { ...options, onPhase });
  } catch (thrown) {
    // A caller gives a composition up by throwing from `onPhase`, which is no fault of a schema.
    if (isTelling) throw thrown;
    const names = inputs.map(({ name }) => name);
    return { stage: "supergraph", findings: findingsOfThrown(thrown, names), merged: [] };
  }
}

/** Runs Apollo's composer, which stops after the first of its stages that finds an error. */
export function runComposer(inputs: readonly ComposerInput[], options: ComposerOptions = {}): ComposerRun {
  return withFixedLocale(() => runStages(inputs, options));
}
