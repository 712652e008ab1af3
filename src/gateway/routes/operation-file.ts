import {
  type ASTNode,
  type DocumentNode,
  GraphQLError,
  Kind,
  type OperationDefinitionNode,
  parse,
  separateOperations,
} from "graphql";
import { type Location, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import { closest, listOf } from "../../diagnostics/wording.js";
import type { Mistake } from "./pattern.js";

export const MAX_OPERATION_FILE_BYTES = 1024 * 1024;

export interface OperationFile {
  readonly source: SourceText;
  readonly document: DocumentNode;
}

/** `document` holds the operation and its fragments, and nothing else of the file. */
export interface ChosenOperation extends OperationFile {
  readonly operation: OperationDefinitionNode;
}

export function locateIn({ source }: OperationFile, node: ASTNode): Location {
  const { start = 0, end = 1 } = ("name" in node && node.name?.loc) || node.loc || {};
  return locate(source, start, end - start);
}

export async function readOperationFile(path: string, places: readonly Location[]): Promise<Outcome<OperationFile>> {
  const [namedAt] = places;
  const read = await readTextFile(path, { maxBytes: MAX_OPERATION_FILE_BYTES, ...(namedAt && { namedAt }) });
  if (!read.ok) return read;
  const source = read.value;
  try {
    return succeed({ source, document: parse(source.text) });
  } catch (error) {
    return refuse("ROUTE_INVALID", `${source.file} does not parse. ${messageOf(error)}`, {
      locations: [locate(source, (error instanceof GraphQLError && error.positions?.[0]) || 0), ...places],
      help: "Correct the file.",
    });
  }
}

export function chooseOperation({ source, document }: OperationFile, name?: string): ChosenOperation | Mistake {
  const all = document.definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  const names = all.flatMap((node) => node.name?.value ?? []);
  const [operation, rival] = all.filter((node) => name === undefined || node.name?.value === name);
  const choices = names.length > 0 ? `Set operation to ${listOf(names, "or")}.` : "Add a named operation to the file.";
  if (operation && !rival) {
    return { source, operation, document: separateOperations(document)[operation.name?.value ?? ""] ?? document };
  }
  if (name === undefined) {
    return { fault: `names ${source.file}, which has ${rival ? "several operations" : "no operation"}`, help: choices };
  }
  if (rival) return { fault: `names ${name}, which ${source.file} defines twice`, help: "Rename one of them." };
  const meant = closest(name, names);
  return { fault: `names ${name}, which is not in ${source.file}`, help: meant ? `Did you mean ${meant}?` : choices };
}
