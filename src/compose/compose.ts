import { composeServices } from "@apollo/composition";
import { parse, print } from "graphql";
import { type Artifact, createArtifact } from "../artifact/artifact.js";
import { fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import type { Project } from "./project.js";

/** Composes a project's subgraphs into an artifact. */
export function composeProject({ subgraphs }: Project): Outcome<Artifact> {
  const services = subgraphs.map(({ name, url, sources }) => ({
    name,
    url,
    typeDefs: parse(sources.map(({ text }) => text).join("\n")),
  }));
  const result = composeServices(services);
  if (result.errors) {
    return fail(
      result.errors.map(({ message, extensions }) => ({
        code: String(extensions.code),
        severity: "error",
        message,
        locations: [],
      })),
    );
  }
  const printed = services.map(({ name, url, typeDefs }) => ({ name, url, sdl: print(typeDefs) }));
  return succeed(createArtifact(result.supergraphSdl, printed));
}
