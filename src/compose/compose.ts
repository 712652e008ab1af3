import { type Artifact, createArtifact } from "../artifact/artifact.js";
import { after, type Diagnostic, fail, hasErrors, type Outcome } from "../diagnostics/diagnostic.js";
import { adviseOnPlainServices } from "./adapt/advice.js";
import { parseProject } from "./adapt/parse-project.js";
import { shieldLargeIntegers } from "./composer/large-integers.js";
import { shieldOneOf } from "./composer/one-of.js";
import { judge } from "./conflicts/judge.js";
import { narrowTo } from "./contracts/cut.js";
import { ComposeMemory } from "./memory.js";
import type { Project, SubgraphInput } from "./project.js";
import { checkFeatures } from "./sdl/features.js";
import { withoutFederationDefinitions } from "./sdl/federation-definitions.js";
import type { ParsedSubgraph } from "./sdl/parse-subgraph.js";
import { SchemaIndex } from "./sdl/schema-index.js";

export interface ComposeProjectOptions {
  /** Lets a series of compositions reuse each other's work. The result is the same without it. */
  readonly memory?: ComposeMemory | undefined;
  /** Takes no shortcut and ignores `memory`. Tests hold the shortcuts to this result. */
  readonly inFull?: boolean | undefined;
  /**
   * Called as each phase starts, with a name to show, such as `merging`. A phase may be skipped or come again. What it
   * throws ends the composition, and leaves the memory fit for the next.
   */
  readonly onPhase?: ((name: string) => void) | undefined;
  /**
   * Called at most once, when the composition is sure to fail and before the search for further errors, which can take
   * as long as a whole composition. The outcome holds these errors again, with any that the search adds.
   */
  readonly onEarlyErrors?: ((errors: readonly Diagnostic[]) => void) | undefined;
}

/** Composes a project's subgraphs into an artifact, or reports everything that stands in the way. */
export function composeProject(project: Project, options: ComposeProjectOptions = {}): Outcome<Artifact> {
  const { onPhase, onEarlyErrors } = options;
  const memory = options.inFull ? undefined : (options.memory ?? new ComposeMemory());
  onPhase?.("parsing");
  memory?.keepOnly(project.subgraphs);
  const parsed: ParsedSubgraph[] = [];
  const unparsed: SubgraphInput[] = [];
  const syntaxErrors = parseProject(project, memory?.parse.bind(memory)).flatMap(({ input, outcome }) => {
    if (outcome.ok) parsed.push(outcome.value);
    else unparsed.push(input);
    return outcome.diagnostics;
  });

  if (unparsed.length > 0) onEarlyErrors?.(syntaxErrors.filter(({ severity }) => severity === "error"));

  const index = new SchemaIndex(parsed);
  const integers = shieldLargeIntegers(parsed.map(({ sdl }) => sdl));
  const oneOf = shieldOneOf(index);
  const inputs = parsed.map((subgraph) => {
    const { name, url, document } = subgraph;
    const make = () => ({ name, url, document: integers.hide(oneOf.hide(withoutFederationDefinitions(document))) });
    return memory?.inputFor(subgraph, `${oneOf.isRaised} ${integers.key}`, make) ?? make();
  });
  const present = (diagnostic: Diagnostic) =>
    adviseOnPlainServices({ ...diagnostic, message: integers.restore(diagnostic.message) }, index);
  const verdict = judge(
    inputs,
    index,
    unparsed.flatMap(({ sources, adapt }) => [
      ...sources.map(({ text }) => text),
      JSON.stringify(adapt?.settings ?? ""),
    ]),
    { memory: memory?.composer, onPhase, onErrors: onEarlyErrors && ((errors) => onEarlyErrors(errors.map(present))) },
  );

  const diagnostics = [
    ...syntaxErrors,
    ...checkFeatures(index),
    ...oneOf.diagnostics,
    ...verdict.diagnostics.map(present),
  ];
  if (verdict.supergraphSdl === undefined || hasErrors(diagnostics)) return fail(diagnostics);
  const whole = createArtifact(oneOf.restore(integers.restore(verdict.supergraphSdl)), parsed);
  return after(diagnostics, narrowTo(project.narrowedTo, whole, index));
}
