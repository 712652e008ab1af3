import { print } from "graphql";
import { fail, hasErrors, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { sortedBy } from "../../diagnostics/order.js";
import type { Project, SubgraphInput } from "../project.js";
import { type ParsedSubgraph, parseSubgraph } from "../sdl/parse-subgraph.js";
import { SchemaIndex } from "../sdl/schema-index.js";
import { Draft } from "./draft.js";
import { addEntities } from "./entities.js";
import { addLinks } from "./links.js";
import { parseTaggedService } from "./parse-service.js";

export interface ParsedInput {
  readonly input: SubgraphInput;
  readonly outcome: Outcome<ParsedSubgraph>;
}

type Parser = (input: SubgraphInput) => Outcome<ParsedSubgraph>;

function start(input: SubgraphInput, parse: Parser): ParsedInput & { readonly draft?: Draft } {
  if (!input.adapt) return { input, outcome: parse(input) };
  const service = parseTaggedService(input);
  if (!service.ok) return { input, outcome: service };
  const draft = new Draft(service.value, input.adapt);
  addEntities(draft);
  return { input, draft, outcome: succeed({ ...service.value, document: draft.document() }) };
}

function finish(draft: Draft): Outcome<ParsedSubgraph> {
  const { original, report } = draft;
  if (hasErrors(report.diagnostics)) return fail(report.diagnostics);
  const document = draft.document();
  const files = new Map([...original.files, ...report.files]);
  return succeed(
    { ...original, document, files, sdl: `${print(document)}\n`, translation: draft.translation() },
    report.diagnostics,
  );
}

function parseAll(inputs: readonly SubgraphInput[], parse: Parser): ParsedInput[] {
  const started = sortedBy(inputs, ({ name }) => name).map((input) => start(input, parse));
  const readable = started.flatMap(({ outcome }) => (outcome.ok ? [outcome.value] : []));
  return started.map(({ input, outcome, draft }) => {
    if (draft?.settings.links) {
      const others = new SchemaIndex(readable.filter(({ name }) => name !== input.name));
      const lacksKeys = started.some((other) => other.draft && other.draft !== draft && other.draft.lacksKeys);
      addLinks(draft, { others, isComplete: readable.length === started.length && !lacksKeys });
    }
    return { input, outcome: draft ? finish(draft) : outcome };
  });
}

/** `check` reads again what composing has parsed. */
const parsedProjects = new WeakMap<Project["subgraphs"], readonly ParsedInput[]>();

/**
 * Each subgraph of a project, by name, with each plain service made into a Federation 2 subgraph. That takes the whole
 * project, because a link needs the keys and field types that other subgraphs give its entity.
 */
export function parseProject({ subgraphs }: Project, parse: Parser = parseSubgraph): readonly ParsedInput[] {
  const parsed = parsedProjects.get(subgraphs) ?? parseAll(subgraphs, parse);
  parsedProjects.set(subgraphs, parsed);
  return parsed;
}
