import { type IntrospectionQuery, parse, visit } from "graphql";
import { z } from "zod";
import { type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../../diagnostics/problem.js";
import { locate, type Origin, type SourceText } from "../../diagnostics/source.js";
import { memberCoordinate } from "../nodes.js";
import { printIntrospection } from "../sources/print-introspection.js";

const hasTypes = z.object({ types: z.array(z.object({ name: z.string() })) });
// `buildClientSchema` checks the rest, and says what is wrong.
const schema = z.custom<IntrospectionQuery["__schema"]>((value) => hasTypes.safeParse(value).success);
const answer = z.object({ __schema: schema });
const saved = z.union([
  answer,
  z.object({ data: answer }).transform(({ data }) => data),
  schema.transform((__schema) => ({ __schema })),
]);

/** An object in JSON text. */
interface Scope {
  /** The key that it, or the list that holds it, is under. */
  readonly under: string;
  readonly children: Scope[];
  key: string;
  name?: { readonly value: string; readonly offset: number };
}

function scopesIn(json: string): Scope {
  const top: Scope = { under: "", key: "", children: [] };
  const open = [top];
  for (const { 0: token, 1: text = "", 2: colon, index } of json.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?|[{}]/g)) {
    const scope = open.at(-1) ?? top;
    if (token === "}") open.pop();
    else if (token === "{") {
      const child: Scope = { under: scope.key, key: "", children: [] };
      scope.children.push(child);
      open.push(child);
    } else if (colon) scope.key = text;
    else if (scope.key === "name") scope.name = { value: text, offset: index + 1 };
  }
  return top;
}

/** Where the name of each type and member stands, by coordinate. */
function* offsetsIn({ children }: Scope, parent?: string): Iterable<readonly [string, number]> {
  for (const scope of children) {
    const { under, name } = scope;
    if (name && (parent ? /^(fields|inputFields|enumValues|args)$/.test(under) : under === "types")) {
      const coordinate = parent ? memberCoordinate(parent, name.value) : name.value;
      yield [coordinate, name.offset];
      yield* offsetsIn(scope, coordinate);
    } else if (!parent && (under === "" || under === "data" || under === "__schema")) yield* offsetsIn(scope);
  }
}

/** SDL whose positions lead to the same types and members in the JSON that it was printed from. */
function withOrigins(sdl: string, json: SourceText): SourceText {
  const offsets = new Map(offsetsIn(scopesIn(json.text)));
  const innerOrigins: Origin[] = [];
  const lineOrigins = [{ line: 1, column: 1 }];
  const parents: string[] = [];
  visit(parse(sdl), {
    enter(node) {
      if (!node.kind.endsWith("Definition") || !("name" in node) || !node.name?.loc) return;
      const parent = parents.at(-1);
      const coordinate = parent ? memberCoordinate(parent, node.name.value) : node.name.value;
      parents.push(coordinate);
      const { line, column } = locate(json, offsets.get(coordinate) ?? 0);
      const { start, startToken } = node.name.loc;
      innerOrigins.push({ offset: start, line, column });
      while (lineOrigins.length < startToken.line) lineOrigins.push({ line, column: 1 });
    },
    leave(node) {
      if (node.kind.endsWith("Definition") && "name" in node) parents.pop();
    },
  });
  return { ...json, text: sdl, lineOrigins, innerOrigins };
}

/** A plain service's schema file as SDL, which it may be already. */
export function asSdl(file: SourceText): Outcome<SourceText> {
  if (!/^\s*(\{\s*["}]|\[)/.test(file.text)) return succeed(file);
  const fault = (what: string, offset = 0) =>
    refuse("SCHEMA_NOT_SDL", `${file.file} ${what}`, {
      locations: [locate(file, offset)],
      help: "Save the service's whole answer to the introspection query, or its SDL: `graphweld introspect URL` prints that.",
    });
  let json: unknown;
  try {
    json = JSON.parse(file.text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1] ?? file.text.trimEnd().length;
    return fault(`is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}.`, Number(position));
  }
  const { data } = saved.safeParse(json);
  if (!data) return fault("holds JSON, but no answer to introspection.");
  try {
    return succeed(withOrigins(printIntrospection(data), file));
  } catch (error) {
    return fault(`holds an answer to introspection that is not a schema. ${messageOf(error).slice(0, 300)}`);
  }
}
