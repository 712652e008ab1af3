import { type ConstArgumentNode, type ConstValueNode, type DocumentNode, Kind, print } from "graphql";
import type { FederationDirective } from "../../sdl/links.js";
import { isRootName, standardNames } from "../../sdl/roots.js";
import type { Element, SchemaIndex } from "../../sdl/schema-index.js";
import type { Explainer, Explanation } from "../conflict.js";

interface Suspect {
  readonly subgraph: string;
  readonly document: DocumentNode;
  readonly elements: readonly Element[];
  readonly index: SchemaIndex;
}

/** Finds one kind of mistake that the composer trips over before any of its rules can name it. */
type Search = (suspect: Suspect) => Iterable<Explanation>;

const isNull = ({ kind }: ConstValueNode) => kind === Kind.NULL;

function linkFaultIn({ name, value }: ConstArgumentNode): { at: ConstValueNode; help: string } | undefined {
  if (name.value === "url" && !(value.kind === Kind.STRING && URL.canParse(value.value))) {
    return { at: value, help: 'Give a whole URL, such as "https://specs.apollo.dev/federation/v2.9".' };
  }
  if (name.value === "as" && value.kind !== Kind.STRING && !isNull(value)) {
    return { at: value, help: 'Give a name in quotes, such as as: "fed".' };
  }
  if (name.value !== "import" || isNull(value)) return undefined;
  const at = value.kind === Kind.LIST ? value.values.find(isNull) : value;
  return at && { at, help: 'Give a list of names, such as import: ["@key", { name: "@tag", as: "@label" }].' };
}

const malformedLinks: Search = function* ({ subgraph, index }) {
  const code = "INVALID_LINK_DIRECTIVE_USAGE";
  for (const link of index.linksOf(subgraph)?.all ?? []) {
    if (!link.arguments?.some(({ name }) => name.value === "url")) {
      const help = "Name the specification in url, or remove the @link.";
      yield { code, message: `A @link of ${subgraph} has no url.`, sides: [{ node: link }], help };
    }
    for (const argument of link.arguments ?? []) {
      const fault = linkFaultIn(argument);
      if (!fault) continue;
      const message = `A @link of ${subgraph} cannot have ${print(fault.at)} in its ${argument.name.value}.`;
      yield { code, message, sides: [{ node: fault.at }], help: fault.help };
    }
  }
};

/** The arguments that the composer reads without asking whether they are null. */
const neverNull: Readonly<Partial<Record<FederationDirective, readonly string[]>>> = {
  tag: ["name"],
  override: ["from"],
  context: ["name"],
  listSize: ["slicingArguments", "sizedFields"],
};

const unreadableArguments: Search = function* ({ subgraph, elements }) {
  for (const { node, coordinate, links } of elements) {
    for (const applied of ("directives" in node && node.directives) || []) {
      const directive = links.meaningOf(applied.name.value);
      const subject = `@${applied.name.value} on ${coordinate} in ${subgraph}`;
      const given = applied.arguments ?? [];
      if (directive === "fromContext" && !given.some(({ value }) => value.kind === Kind.STRING)) {
        const help = 'Name a context and its field in a string, as in field: "$shop { id }".';
        yield { coordinate, message: `${subject} selects no field.`, sides: [{ node: applied }], help };
      }
      for (const argument of given) {
        const name = argument.name.value;
        if (!directive || !isNull(argument.value) || !neverNull[directive]?.includes(name)) continue;
        const help = `Give ${name} a value, or remove ${directive === "listSize" ? "it" : "the directive"}.`;
        yield { coordinate, message: `${subject} has null for ${name}.`, sides: [{ node: argument }], help };
      }
    }
  }
};

const kindOf = ({ node }: Element) => node.kind.replace(/(Definition|Extension)$/, "");

const clashingDefinitions: Search = function* ({ subgraph, elements, index }) {
  for (const element of elements.filter(({ parent }) => !parent)) {
    const { coordinate, node } = element;
    const first = index.in(subgraph, coordinate);
    if (!first || first === element) continue;
    const sides = [first, element];
    if (node.kind === Kind.DIRECTIVE_DEFINITION) {
      yield { coordinate, message: `${subgraph} defines ${coordinate} twice.`, sides, help: "Keep one definition." };
    } else if (kindOf(first) !== kindOf(element)) {
      const help = "Use the same keyword in both places, or rename one.";
      yield { coordinate, message: `${subgraph} has ${coordinate} as two kinds of type.`, sides, help };
    }
  }
};

const misusedRoots: Search = function* ({ subgraph, document, index }) {
  const root = index.in(subgraph, "Query");
  if (root && !root.node.kind.startsWith("ObjectType")) {
    yield {
      coordinate: "Query",
      message: `Query must be an object type, and is not in ${subgraph}.`,
      sides: [root],
      help: "Write it as `type Query`, or give this type another name.",
    };
  }
  const roots = document.definitions.flatMap((node) => ("operationTypes" in node && node.operationTypes) || []);
  for (const { operation, type } of roots) {
    const name = type.name.value;
    const isStandard = name === standardNames[operation];
    const isShared = roots.some((other) => other.operation !== operation && other.type.name.value === name);
    if (isStandard || !(isShared || isRootName(name))) continue;
    yield {
      message: `${subgraph} makes ${name} the root of its ${operation} operations, but it is the root of another kind.`,
      sides: [{ node: type }],
      help: `Give each kind of operation a type of its own, such as ${standardNames[operation]}.`,
    };
  }
};

const reservedNames: Search = function* ({ subgraph, elements }) {
  for (const element of elements.filter(({ parent, coordinate }) => !parent && /^@?join__/.test(coordinate))) {
    const { coordinate } = element;
    yield {
      coordinate,
      message: `${subgraph} defines ${coordinate}, but names that start with join__ belong to the supergraph.`,
      sides: [element],
      help: "Rename it. If this file is a supergraph, `graphweld init FILE` takes its subgraphs out.",
    };
  }
};

const searches = [malformedLinks, unreadableArguments, clashingDefinitions, misusedRoots, reservedNames];

/** A crash names no place, and while merging no subgraph, so this looks for the mistakes that are known to cause one. */
export const explainCrash: Explainer = ({ index, subgraph: blamed }) => {
  const all = index.elements();
  const suspects = index.subgraphs
    .filter(({ name }) => blamed === undefined || name === blamed)
    .map(({ name, document }) => ({
      subgraph: name,
      document,
      index,
      elements: all.filter(({ subgraph }) => subgraph === name),
    }));
  // A faulty @link crashes the reading of its own subgraph, which is then blamed.
  for (const search of blamed === undefined ? searches.filter((each) => each !== malformedLinks) : searches) {
    const [found] = suspects.flatMap((suspect) => [...search(suspect)]);
    if (found) return { code: "INVALID_GRAPHQL", ...found };
  }
  return {};
};
