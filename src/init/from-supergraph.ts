import { join } from "node:path";
import type { Artifact, ArtifactSubgraph } from "../artifact/artifact.js";
import { routingUrlFault } from "../compose/config/routing-url.js";
import { type Diagnostic, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, problem, refuse } from "../diagnostics/problem.js";
import { type Draft, distinctNames, dottedPathFrom, draftOf } from "./draft.js";
import { extractSubgraphs } from "./extract-subgraphs.js";

function subgraphsOf(artifact: Artifact, shownAs: string): Outcome<readonly ArtifactSubgraph[]> {
  if (artifact.subgraphs.length > 0) return succeed(artifact.subgraphs);
  try {
    return succeed(extractSubgraphs(artifact.supergraphSdl), [
      problem("INIT_NEEDS_EDIT", `${shownAs} does not hold its subgraphs' own SDL, so that was rebuilt from it.`, {
        severity: "info",
        help: "Replace each file with the subgraph's own schema when you have it: custom directives are not restored.",
      }),
    ]);
  } catch (error) {
    return refuse("SUPERGRAPH_INVALID", `The subgraphs of ${shownAs} cannot be rebuilt: ${messageOf(error)}`, {
      help: "Start from the subgraphs' SDL files, or from NAME=URL for each.",
    });
  }
}

/** A name that is one plain file on every system, whatever the subgraph is called. */
function fileStemOf(name: string): string {
  const stem = name.replace(/[^\w-]+/g, "-").replace(/^-|-$/g, "");
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(stem) ? `${stem}-subgraph` : stem.slice(0, 100) || "subgraph";
}

/** A config for a composed graph, and a file under `subgraphs/` with the SDL of each subgraph. */
export function fromSupergraph(artifact: Artifact, shownAs: string, folder: string): Outcome<Draft> {
  const found = subgraphsOf(artifact, shownAs);
  if (!found.ok) return found;
  const notes: Diagnostic[] = [...found.diagnostics];
  const distinct = distinctNames();
  const subgraphs = found.value.map(({ name, url, sdl }) => {
    const path = join(folder, "subgraphs", `${distinct(fileStemOf(name))}.graphql`);
    const fault = routingUrlFault(url);
    if (fault) {
      const message = `The URL of ${name} ${fault.message}, so it was left out.`;
      notes.push(problem("INIT_NEEDS_EDIT", message, { severity: "warning", help: "Give it a routing_url." }));
    }
    const file = { path, text: sdl, within: folder };
    return { name, url: fault ? "" : url, files: [dottedPathFrom(folder, path)], file };
  });
  return succeed({ ...draftOf(subgraphs), files: subgraphs.map(({ file }) => file) }, notes);
}
