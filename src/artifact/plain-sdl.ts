import { type DocumentNode, GraphQLError, Kind, parse } from "graphql";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../diagnostics/problem.js";
import { locate, type SourceText } from "../diagnostics/source.js";
import { type Artifact, createArtifact } from "./artifact.js";

const help = "Give the file that `graphweld compose` or another composer wrote.";

/** Every version of the join specification has an enum of subgraphs, whose values carry `@join__graph`. */
function listsSubgraphs({ definitions }: DocumentNode): boolean {
  return definitions.some(
    (definition) =>
      definition.kind === Kind.ENUM_TYPE_DEFINITION &&
      definition.values?.some((value) => value.directives?.some(({ name }) => name.value.endsWith("__graph"))),
  );
}

/** Wraps supergraph SDL from another composer, which brings no digest and no subgraph's own SDL. */
export function artifactFromSdl(source: SourceText): Outcome<Artifact> {
  try {
    // Editors and shells add or drop the last newline, and that must not make a new version.
    const sdl = `${source.text.trimEnd()}\n`;
    if (listsSubgraphs(parse(source.text, { noLocation: true }))) return succeed(createArtifact(sdl, []));
    return refuse("SUPERGRAPH_INVALID", `${source.file} is a GraphQL schema, but not a supergraph.`, { help });
  } catch (error) {
    const offsets = error instanceof GraphQLError ? (error.positions ?? []) : [];
    return refuse("SUPERGRAPH_INVALID", `${source.file} is neither an artifact nor SDL. ${messageOf(error)}`, {
      locations: offsets.map((offset) => locate(source, offset)),
      help,
    });
  }
}
