import { type Artifact, createArtifact } from "../artifact/artifact.js";
import { after, fail, hasErrors, type Outcome } from "../diagnostics/diagnostic.js";
import { adviseOnPlainServices } from "./adapt/advice.js";
import { parseProject } from "./adapt/parse-project.js";
import { shieldLargeIntegers } from "./composer/large-integers.js";
import { shieldOneOf } from "./composer/one-of.js";
import { judge } from "./conflicts/judge.js";
import { narrowTo } from "./contracts/cut.js";
import type { Project, SubgraphInput } from "./project.js";
import { checkFeatures } from "./sdl/features.js";
import { withoutFederationDefinitions } from "./sdl/federation-definitions.js";
import type { ParsedSubgraph } from "./sdl/parse-subgraph.js";
import { SchemaIndex } from "./sdl/schema-index.js";

/** Composes a project's subgraphs into an artifact, or reports everything that stands in the way. */
export function composeProject(project: Project): Outcome<Artifact> {
  const parsed: ParsedSubgraph[] = [];
  const unparsed: SubgraphInput[] = [];
  const syntaxErrors = parseProject(project).flatMap(({ input, outcome }) => {
    if (outcome.ok) parsed.push(outcome.value);
    else unparsed.push(input);
    return outcome.diagnostics;
  });

  const index = new SchemaIndex(parsed);
  const integers = shieldLargeIntegers(parsed.map(({ sdl }) => sdl));
  const oneOf = shieldOneOf(index);
  const inputs = parsed.map(({ name, url, document }) => ({
    name,
    url,
    document: integers.hide(oneOf.hide(withoutFederationDefinitions(document))),
  }));
  const verdict = judge(
    inputs,
    index,
    unparsed.flatMap(({ sources, adapt }) => [
      ...sources.map(({ text }) => text),
      JSON.stringify(adapt?.settings ?? ""),
    ]),
  );

  const diagnostics = [
    ...syntaxErrors,
    ...checkFeatures(index),
    ...oneOf.diagnostics,
    ...verdict.diagnostics.map((diagnostic) =>
      adviseOnPlainServices({ ...diagnostic, message: integers.restore(diagnostic.message) }, index),
    ),
  ];
  if (verdict.supergraphSdl === undefined || hasErrors(diagnostics)) return fail(diagnostics);
  const whole = createArtifact(oneOf.restore(integers.restore(verdict.supergraphSdl)), parsed);
  return after(diagnostics, narrowTo(project.narrowedTo, whole, index));
}
