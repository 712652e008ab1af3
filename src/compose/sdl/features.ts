import { type ConstDirectiveNode, Kind } from "graphql";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { unloadableErrors } from "../conflicts/unloadable.js";
import { isFederationDirective, linksTo } from "./links.js";
import type { Element, SchemaIndex } from "./schema-index.js";

function locationsOf(index: SchemaIndex, node: ConstDirectiveNode): Location[] {
  return [index.locate(node) ?? []].flat();
}

function connectorErrors(index: SchemaIndex): Diagnostic[] {
  return index.subgraphs.flatMap(({ name }) =>
    (index.linksOf(name)?.all ?? [])
      .filter((link) => linksTo(link, "connect"))
      .map((link) =>
        problem(
          "FEATURE_NOT_SERVED",
          `${name} uses Apollo Connectors, which only Apollo's own composer and router can run.`,
          {
            locations: locationsOf(index, link),
            help: "Put a GraphQL subgraph in front of the REST API, and remove this @link with its @connect and @source.",
          },
        ),
      ),
  );
}

function warningAbout(index: SchemaIndex, element: Element, applied: ConstDirectiveNode): Diagnostic | undefined {
  const { subgraph, coordinate, links } = element;
  const name = applied.name.value;
  const meaning = links.meaningOf(name);
  const details = () => ({ severity: "warning" as const, coordinate, locations: locationsOf(index, applied) });

  // Servers have directives of their own with these two names, and Federation 1 shares every field anyway.
  const isHarmless = name === "cost" || name === "listSize" || (name === "shareable" && !links.federation);
  if (meaning || isHarmless || !isFederationDirective(name) || !index.in(subgraph, `@${name}`)) return undefined;
  if (links.imports(name) || links.all.some((link) => link !== links.federation)) return undefined;
  return problem(
    "DIRECTIVE_NOT_IMPORTED",
    `${subgraph} does not import @${name} from federation, so the supergraph ignores it.`,
    {
      ...details(),
      help: links.federation
        ? `Add "@${name}" to the import list of the federation @link. If the directive is your own, rename it.`
        : `Make ${subgraph} a Federation 2 subgraph that imports "@${name}". If the directive is your own, rename it.`,
    },
  );
}

/** Reports what would compose without complaint and then not work: once for each directive in each subgraph. */
export function checkFeatures(index: SchemaIndex): Diagnostic[] {
  const warnings = new Map<string, Diagnostic | undefined>();
  for (const element of index.elements()) {
    if (element.node.kind === Kind.DIRECTIVE_DEFINITION) continue;
    for (const applied of element.node.directives ?? []) {
      const key = `${applied.name.value} ${element.subgraph}`;
      if (!warnings.has(key)) warnings.set(key, warningAbout(index, element, applied));
    }
  }
  return [
    ...connectorErrors(index),
    ...unloadableErrors(index),
    ...[...warnings.values()].flatMap((warning) => warning ?? []),
  ];
}
