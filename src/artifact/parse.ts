import { z } from "zod";
import { type Failure, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../diagnostics/problem.js";
import type { SourceText } from "../diagnostics/source.js";
import { listOf } from "../diagnostics/wording.js";
import { ARTIFACT_FORMAT, type Artifact, identify, TRANSLATION } from "./artifact.js";
import { artifactFromSdl } from "./plain-sdl.js";
import { translationSchema } from "./translation.js";

const formatSchema = z.object({ format: z.int().positive() });

const artifactSchema = formatSchema.extend({
  version: z.string(),
  digest: z.string(),
  requires: z.array(z.string()),
  contract: z.object({ name: z.string(), include: z.array(z.string()), exclude: z.array(z.string()) }).optional(),
  supergraphSdl: z.string(),
  subgraphs: z.array(
    z.object({ name: z.string(), url: z.string(), sdl: z.string(), translation: translationSchema.optional() }),
  ),
});

function corrupt(file: string, cause: string): Failure {
  return refuse("ARTIFACT_CORRUPT", `${file} is not a whole artifact: ${cause}.`, {
    help: "Run `graphweld compose` again, or copy the file again.",
  });
}

function misshapen(file: string, { issues: [issue] }: z.ZodError): Failure {
  return corrupt(file, `its key "${issue?.path.join(".")}" is missing or has the wrong type`);
}

function verify(file: string, json: object): Outcome<Artifact> {
  // The format comes first, because a newer one may differ in every other key.
  const head = formatSchema.safeParse(json);
  if (!head.success) return misshapen(file, head.error);
  if (head.data.format > ARTIFACT_FORMAT) {
    const message = `${file} has format ${head.data.format}, and this Graphweld reads up to format ${ARTIFACT_FORMAT}.`;
    return refuse("ARTIFACT_FORMAT_UNSUPPORTED", message, { help: "Upgrade Graphweld here." });
  }

  const { data: artifact, error } = artifactSchema.safeParse(json);
  if (error) return misshapen(file, error);

  const actual = identify(json);
  const altered = (["digest", "version"] as const).find((key) => actual[key] !== artifact[key]);
  if (altered) {
    const message = `${file} changed after it was composed: its ${altered} should be ${actual[altered]}, not ${artifact[altered].slice(0, 80)}.`;
    return refuse("ARTIFACT_DIGEST_MISMATCH", message, {
      help: "Run `graphweld compose` again. To change a subgraph's URL, set it in gateway.yaml.",
    });
  }

  const lacking = artifact.requires.filter((feature) => feature !== TRANSLATION);
  if (lacking.length > 0) {
    const message = `${file} requires ${listOf(lacking)}, which this Graphweld lacks.`;
    return refuse("ARTIFACT_FEATURE_UNSUPPORTED", message, { help: "Upgrade Graphweld here." });
  }
  return succeed(artifact);
}

/** Verifies an artifact's text. Plain supergraph SDL is accepted too, and versioned by its content. */
export function parseArtifact(source: SourceText): Outcome<Artifact> {
  const start = source.text.trimStart();
  if (start === "") return corrupt(source.file, "it is empty");
  if (!start.startsWith("{") && !source.file.endsWith(".json")) return artifactFromSdl(source);
  try {
    const json: unknown = JSON.parse(source.text);
    if (typeof json !== "object" || json === null) return corrupt(source.file, "it is not a JSON object");
    return verify(source.file, json);
  } catch (error) {
    const plain = start.startsWith("{") ? undefined : artifactFromSdl(source);
    return plain?.ok ? plain : corrupt(source.file, `it is cut short or is not JSON (${messageOf(error)})`);
  }
}
