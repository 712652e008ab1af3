import type { Artifact } from "../../artifact/artifact.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import { parseProject } from "../adapt/parse-project.js";
import type { Project } from "../project.js";
import { parseSubgraph } from "../sdl/parse-subgraph.js";
import { SchemaIndex } from "../sdl/schema-index.js";
import { cutContracts } from "./cut.js";

function indexOf(project: Project): SchemaIndex {
  return new SchemaIndex(
    parseProject(project, parseSubgraph).flatMap(({ outcome }) => (outcome.ok ? [outcome.value] : [])),
  );
}

/** The artifacts of a project's contracts, cut from the one that it composed to. */
export function cutProject(whole: Artifact, project: Project): Outcome<Artifact[]> {
  return cutContracts(whole, project.contracts ?? [], () => indexOf(project));
}
