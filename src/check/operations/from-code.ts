import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { messageOf } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { type Extracted, gap, type Snippet } from "./snippet.js";

interface Span {
  readonly start?: number | null;
  readonly end?: number | null;
}

const blank = (text: string) => text.replace(/[^\n]/g, " ");

/** A component's scripts, with all else blanked so that offsets stay. */
function scriptsOf(component: string): string {
  let code = "";
  for (const { 1: opening = "", 2: script = "", index } of component.matchAll(
    /(<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>)(.*?)<\/script\s*>/gs,
  )) {
    code += blank(component.slice(code.length, index + opening.length)) + script;
  }
  return code;
}

/** Undoes JavaScript's escapes without moving any character. */
function withoutEscapes(raw: string): string {
  return raw.replace(/\\([\\`$"'nrt\n])/g, (_escape, character) => ` ${/[nrt]/.test(character) ? "\n" : character}`);
}

function readTemplate(file: SourceText, parts: readonly Span[], gaps: Diagnostic[]): Snippet {
  const first = parts[0]?.start ?? 0;
  let text = "";
  for (const { start, end } of parts) {
    // Between definitions, `${…}` brings in fragments, which are found by name. Inside one, it could be anything.
    if (text.split("{").length > text.split("}").length) {
      const help = "Put the interpolated part in a fragment, or pass a value as a variable.";
      gaps.push(
        gap(
          `An operation in ${file.file} is built at run time, so a part of it is unknown.`,
          locate(file, first + text.length, 2),
          help,
        ),
      );
    }
    text +=
      blank(file.text.slice(first + text.length, start ?? 0)) + withoutEscapes(file.text.slice(start ?? 0, end ?? 0));
  }
  return { text, isWhole: false, locate: (offset, length) => locate(file, first + offset, length) };
}

const OPENING = String.raw`(?:\{|(?:query|mutation|subscription|fragment)\b)`;
/** Ends at the quote before an operation in `gql("…")`, or in a template that starts with `#graphql`. */
const UNTAGGED = new RegExp(
  String.raw`\b(?:gql|graphql)\(\s*(?=["'](?:\s|\\n)*${OPENING})|(?=\`\s*#\s*graphql\s+${OPENING})`,
  "g",
);

/** The library finds neither form, and what they use must not pass for unused. */
function untaggedIn(file: SourceText, read: ReadonlyMap<Span["start"], unknown>): Diagnostic[] {
  const message = `An operation in ${file.file} is not in a gql template, so it is not read.`;
  const help = "Write it as gql`…`, or as a template with /* GraphQL */ before it.";
  return [...file.text.matchAll(UNTAGGED)]
    .map(({ 0: call, index }) => index + call.length)
    .filter((offset) => !read.has(offset))
    .map((offset) => gap(message, locate(file, offset), help));
}

/** The `gql` and `graphql` templates in JavaScript, TypeScript, or a Vue or Svelte component. */
export async function fromCode(file: SourceText): Promise<Extracted> {
  if (!/gql|graphql/i.test(file.text)) return { snippets: [], gaps: [] };
  const { parseCode } = await import("@graphql-tools/graphql-tag-pluck");
  const isComponent = /\.(vue|svelte)$/i.test(file.file);
  const hasJsx = /\slang=["']?[jt]sx\b/.test(file.text);
  const templates = new Map<number | null | undefined, readonly Span[]>();
  try {
    parseCode({
      code: isComponent ? scriptsOf(file.text) : file.text,
      filePath: isComponent ? `component.${hasJsx ? "tsx" : "ts"}` : file.file.replace(/\.[cm]([jt]s)$/i, ".$1"),
      options: {
        // The library's own text drops characters, and with them the positions.
        pluckStringFromFile(_code: string, node: Span & { quasis: readonly Span[] }) {
          templates.set(node.start, node.quasis);
          return undefined;
        },
      },
    });
  } catch (error) {
    const offset = error instanceof Error && "pos" in error && typeof error.pos === "number" ? error.pos : 0;
    const message = `${file.file} does not parse, so its operations are unknown: ${messageOf(error)}`;
    return { snippets: [], gaps: [gap(message, locate(file, offset), "Correct the file, or narrow the glob.")] };
  }
  const gaps = untaggedIn(file, templates);
  return { snippets: [...templates.values()].map((parts) => readTemplate(file, parts, gaps)), gaps };
}
