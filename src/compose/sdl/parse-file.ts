import { type DocumentNode, GraphQLError, isExecutableDefinitionNode, Kind, parse, Source } from "graphql";
import { type Failure, fail, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { checkLimits } from "./limits.js";

const exportHelp = "Save what the subgraph answers to `{ _service { sdl } }`, or give its address as `subgraph_url`.";

function notSdl(file: SourceText, offset: number, what: string, help: string): Failure {
  return refuse("SCHEMA_NOT_SDL", `${file.file} holds ${what}, not a subgraph's SDL.`, {
    locations: [locate(file, offset)],
    help,
  });
}

/** SDL never starts with a bracket, so these can be told before parsing. */
function recognizeOtherFormat(file: SourceText): Failure | undefined {
  const offset = file.text.search(/\S/);
  const start = file.text.slice(offset, offset + 1000);
  if (start.startsWith("<")) return notSdl(file, offset, "HTML or XML", exportHelp);
  if (!/^(\{\s*["}]|\[)/.test(start)) return undefined;
  if (/"_service"/.test(start)) {
    return notSdl(file, offset, "a whole `_service` answer", "Save only its `sdl` string: `jq -r .data._service.sdl`.");
  }
  if (!/"(__schema|queryType)"/.test(file.text)) return notSdl(file, offset, "JSON", exportHelp);
  return notSdl(
    file,
    offset,
    "introspection JSON",
    `If this is a plain GraphQL service, add \`adapt: {}\` to its entry. For a subgraph, introspection leaves out @key and its kin. ${exportHelp}`,
  );
}

function syntaxHelp({ text }: SourceText, offset: number, message: string): string {
  const character = text[offset] ?? "";
  if (message.includes("<EOF>")) return "The file ends in the middle of a definition. Look for a missing } or ).";
  if (message.includes("Unterminated string")) return 'Close the string. A description of several lines needs """.';
  if (/^\/[/*]/.test(text.slice(offset, offset + 2))) return "Start a comment with #.";
  if (/['‘’“”]/.test(character)) return 'Write strings between straight double quotes (").';
  if (character === "`") return "Remove the Markdown fence that was copied with the schema.";
  if (character === ";") return "Remove the semicolon.";
  if (/[\p{Zs}\p{Cf}]/u.test(character) && character !== " ") return "Replace this invisible character with a space.";
  if (character === "}" && /\{\s*$/.test(text.slice(Math.max(0, offset - 200), offset))) {
    return "Put at least one member between the braces, or leave the braces out.";
  }
  if (message.includes('Expected ":"'))
    return "Write a field as `name: Type`. If this starts a new definition, the one above lacks its }.";
  return "Correct the syntax here, or just before this place.";
}

function syntaxError(file: SourceText, { message, positions }: GraphQLError): Failure {
  const offset = Math.min(positions?.[0] ?? 0, file.text.trimEnd().length);
  return refuse("INVALID_GRAPHQL", message, {
    locations: [locate(file, offset)],
    help: syntaxHelp(file, offset, message),
  });
}

function checkDefinitions(file: SourceText, document: DocumentNode): Outcome<DocumentNode> {
  const operation = document.definitions.find(isExecutableDefinitionNode);
  if (operation) {
    const help = "Move operations and fragments out of the schema, or narrow the glob so that it skips their files.";
    return notSdl(file, operation.loc?.start ?? 0, "a client operation or fragment", help);
  }
  const joined = document.definitions.find(
    (definition) => definition.kind === Kind.ENUM_TYPE_DEFINITION && definition.name.value === "join__Graph",
  );
  if (joined)
    return notSdl(file, joined.loc?.start ?? 0, "a composed supergraph", "Name the subgraph's own files only.");
  return succeed(document);
}

export function holdsOnlyComments({ text }: SourceText): boolean {
  return !/^[^\S\n]*[^\s#]/m.test(text);
}

/** Parses one schema file, and says what it holds when that is not a subgraph's SDL. */
export function parseFile(file: SourceText): Outcome<DocumentNode> {
  if (holdsOnlyComments(file)) {
    return refuse("SCHEMA_EMPTY", `${file.file} ${file.text.trim() ? "holds only comments" : "is empty"}.`, {
      locations: [locate(file, 0)],
      help: "Write or export the SDL again, or take the file out of subgraphs.yaml.",
    });
  }
  const otherFormat = recognizeOtherFormat(file);
  if (otherFormat) return otherFormat;

  const source = new Source(file.text, file.file);
  try {
    const excess = checkLimits(source, file);
    return excess ? fail([excess]) : checkDefinitions(file, parse(source));
  } catch (error) {
    if (error instanceof GraphQLError) return syntaxError(file, error);
    throw error;
  }
}
