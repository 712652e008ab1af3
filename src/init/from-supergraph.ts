import { join } from "node:path";
import type { Artifact, ArtifactSubgraph } from "../artifact/artifact.js";
import { routingUrlFault } from "../compose/config/routing-url.js";
import { httpUrlFault } from "../config/http-url.js";
import { type Diagnostic, type Outcome, type Success, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, problem, refuse } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import { type Draft, type DraftSubgraph, distinctNames, dottedPathFrom, draftOf, type NewFile } from "./draft.js";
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

const needsEdit = (message: string, help: string) => problem("INIT_NEEDS_EDIT", message, { severity: "warning", help });

/** Its SDL in the artifact is what `adapt` made of it. As a file, that would compose into requests that it cannot answer. */
function plainEntry(entry: DraftSubgraph, path: string, adapt: object): Success<DraftSubgraph> {
  const lack = `${entry.name} is a plain service, and the artifact does not hold its own schema`;
  const save = `Save its SDL, with any @tag, as ${displayPath(path)}`;
  if (httpUrlFault(entry.url)) return succeed({ ...entry, adapt }, [needsEdit(`${lack}.`, `${save}.`)]);
  const note = needsEdit(`${lack}, so the config asks the service for it.`, `${save}, and name that in the config.`);
  return succeed({ ...entry, files: [], adapt }, [note]);
}

/** A config for a composed graph, and a file under `subgraphs/` with the SDL of each federated subgraph. */
export function fromSupergraph(artifact: Artifact, shownAs: string, folder: string): Outcome<Draft> {
  const found = subgraphsOf(artifact, shownAs);
  if (!found.ok) return found;
  const notes: Diagnostic[] = [...found.diagnostics];
  const files: NewFile[] = [];
  const distinct = distinctNames();
  const subgraphs = found.value.map(({ name, url, sdl, translation }) => {
    const path = join(folder, "subgraphs", `${distinct(fileStemOf(name))}.graphql`);
    const fault = routingUrlFault(url);
    if (fault)
      notes.push(needsEdit(`The URL of ${name} ${fault.message}, so it was left out.`, "Give it a routing_url."));
    const entry = { name, url: fault ? "" : url, files: [dottedPathFrom(folder, path)] };
    if (!translation) {
      files.push({ path, text: sdl, within: folder });
      return entry;
    }
    const plain = plainEntry(entry, path, translation.adapt);
    notes.push(...plain.diagnostics);
    return plain.value;
  });
  const draft = draftOf(subgraphs, artifact.contract);
  return succeed({ ...draft, files, selfContained: files.length === subgraphs.length }, notes);
}
