import { graphOf } from "../../src/check/graph.js";
import { composeProject } from "../../src/compose/compose.js";

/** Subgraphs by name: each is its SDL, or its files by name. */
export type Graph = Record<string, string | Record<string, string>>;

/** Federation 2 SDL. The header shares the first line, so that line numbers are those of `sdl`. */
export function fed2(sdl: string, version = "2.9") {
  const directives = sdl.match(
    /@(key|shareable|external|requires|provides|override|inaccessible|tag|extends|interfaceObject|composeDirective|authenticated|requiresScopes|policy|context|fromContext|cost|listSize|cacheTag)\b/g,
  );
  const imports = JSON.stringify([...new Set(directives)]);
  return `extend schema @link(url: "https://specs.apollo.dev/federation/v${version}", import: ${imports}) ${sdl}`;
}

const filesOf = (name: string, sdl: Graph[string]) => (typeof sdl === "string" ? { [`${name}.graphql`]: sdl } : sdl);
const unusedUrl = (name: string) => `http://127.0.0.1:1/${name}`;

export function projectOf(graph: Graph, urlOf = unusedUrl) {
  return {
    subgraphs: Object.entries(graph).map(([name, sdl]) => ({
      name,
      url: urlOf(name),
      sources: Object.entries(filesOf(name, sdl)).map(([file, text]) => ({ file, text })),
    })),
  };
}

/** The artifact of a graph that must compose. */
export function artifactOf(graph: Graph, urlOf = unusedUrl) {
  const outcome = composeProject(projectOf(graph, urlOf));
  if (!outcome.ok) throw new Error(outcome.diagnostics.map(({ message }) => message).join("\n"));
  return outcome.value;
}

/** A graph as files on disk, with its `subgraphs.yaml`. */
export function projectFiles(graph: Graph, urlOf = unusedUrl): Record<string, string> {
  const entries = Object.entries(graph).map(([name, sdl]) => {
    const files = Object.keys(filesOf(name, sdl));
    const file = files.length === 1 ? files[0] : JSON.stringify(files);
    return `  ${name}:\n    routing_url: ${urlOf(name)}\n    schema:\n      file: ${file}\n`;
  });
  const schemas = Object.entries(graph).map(([name, sdl]) => filesOf(name, sdl));
  return Object.assign({ "subgraphs.yaml": `subgraphs:\n${entries.join("")}` }, ...schemas);
}

/** A graph that must compose, as `check` compares it. With a commit, it is a base that was read from git. */
export function checkedGraph(graph: Graph, commit?: string) {
  const revision = commit && { revision: { kind: "commit", id: commit } };
  const subgraphs = projectOf(graph).subgraphs.map((subgraph) => ({
    ...subgraph,
    sources: subgraph.sources.map((source) => ({ ...source, ...revision })),
  }));
  const outcome = composeProject({ subgraphs });
  if (!outcome.ok) throw new Error(outcome.diagnostics.map(({ message }) => message).join("\n"));
  return graphOf(outcome.value, { subgraphs }, outcome.diagnostics);
}
