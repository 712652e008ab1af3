import { Kind, print, visit } from "graphql";
import type { LintLevels } from "../../compose/config/lint-levels.js";
import { type Element, parentCoordinate, type SchemaIndex } from "../../compose/sdl/schema-index.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Graph } from "../graph.js";
import type { Finding } from "./rule.js";

/** These come once for a subgraph and a directive, at whichever element happens to be the first to apply it. */
export function isAboutSubgraph({ code }: Diagnostic): boolean {
  return code === "DIRECTIVE_NOT_IMPORTED";
}

/** The composer puts some hints about a member on its type. Their messages quote the member first. */
function detailOf(hint: Diagnostic): string {
  return isAboutSubgraph(hint) || !hint.coordinate ? hint.message : (/"([^"]*)"/.exec(hint.message)?.[1] ?? "");
}

/** Without a level in the config, a hint keeps the one that `compose` shows it with. */
export function hintFindings({ hints = [] }: Graph, levels: LintLevels): Finding[] {
  return hints.flatMap((hint) => {
    const severity = levels[hint.code] ?? hint.severity;
    const subgraphs = hint.locations.flatMap(({ subgraph }) => subgraph ?? []);
    return severity === "off" ? [] : [{ ...hint, severity, subgraphs, detail: detailOf(hint) }];
  });
}

/** The narrowest element that a hint is about. */
function subjectOf(index: SchemaIndex, coordinate: string, detail = ""): string {
  const members = [detail, `${coordinate}.${detail}`].filter((each) => parentCoordinate(each) === coordinate);
  return members.find((member) => index.all(member).length > 0) ?? coordinate;
}

/** An element's own SDL. A type's members have hints of their own. */
function textOf({ node }: Element, code: string): string {
  const own = "fields" in node ? { ...node, fields: [] } : "values" in node ? { ...node, values: [] } : node;
  if (code === "INCONSISTENT_DESCRIPTION") return ("description" in node && node.description?.value) || "";
  return print(visit(own, { [Kind.STRING]: (_text, key) => (key === "description" ? null : undefined) }));
}

/** Many hints are about a subgraph that lacks an element, so those that could have it count too. */
function stateOf(index: SchemaIndex, coordinate: string, code: string): string {
  const sides = index.all(coordinate).map((element) => `${element.subgraph} ${textOf(element, code)}`);
  const parent = parentCoordinate(coordinate);
  const holders = parent ? index.sides(parent).length : coordinate.startsWith("@") ? index.subgraphs.length : 0;
  return JSON.stringify([sides.sort(), holders > index.sides(coordinate).length]);
}

function schemaDirectivesOf({ subgraphs }: SchemaIndex, names: readonly string[]): string {
  const applied = subgraphs
    .filter(({ name }) => names.length === 0 || names.includes(name))
    .flatMap(({ document }) => document.definitions)
    .flatMap(
      (node) =>
        (node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION ? node.directives : []) ?? [],
    );
  return applied.map(print).sort().join("\n");
}

/** For a base that came ready composed: whether the SDL that a hint is about was the same there. */
export function isAboutUnchangedSdl(hint: Finding, before: SchemaIndex, after: SchemaIndex): boolean {
  const { code, coordinate, detail, subgraphs } = hint;
  if (!coordinate) return schemaDirectivesOf(before, subgraphs) === schemaDirectivesOf(after, subgraphs);
  const subject = subjectOf(after, coordinate, detail);
  return stateOf(before, subject, code) === stateOf(after, subject, code);
}
