import { Lexer, type Source, type Token, TokenKind } from "graphql";
import { leveledCodes } from "../../compose/config/lint-levels.js";
import type { Element, SchemaIndex } from "../../compose/sdl/schema-index.js";
import type { Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import { closest } from "../../diagnostics/wording.js";
import type { Finding } from "./rule.js";

const MARKER = "graphweld-ignore";
const COMMENT = new RegExp(`(?:^|#)\\s*${MARKER}\\b:?(.*)`);

interface Comment {
  readonly token: Token;
  readonly codes: readonly string[];
  /** A token on the line of code that it ends or stands above. */
  readonly target: Token;
}

/** The first word, and those after it that are shaped like a code. The rest is the author's reason. */
function codesIn(text: string): string[] {
  const words = text.split(/[\s,]+/).filter(Boolean);
  const bare = words.map((word) => word.replace(/[:.;]$/, ""));
  const end = bare.findIndex((word, at) => at > 0 && !/^[A-Z]+(_[A-Z]+)+$/.test(word));
  return end === -1 ? bare : bare.slice(0, end);
}

/** The lexer tells a comment from the same words in a description. */
function commentsIn(source: Source): Comment[] {
  const comments: Comment[] = [];
  const lexer = new Lexer(source);
  while (lexer.token.kind !== TokenKind.EOF) {
    const before = lexer.token;
    const after = lexer.advance();
    for (let token = before.next; token && token !== after; token = token.next) {
      const text = COMMENT.exec(token.value)?.[1];
      if (text === undefined) continue;
      const endsLine = before.kind !== TokenKind.SOF && !source.body.slice(before.end, token.start).includes("\n");
      comments.push({ token, codes: codesIn(text), target: endsLine ? token : after });
    }
  }
  return comments;
}

/** The codes of the comments on an element's description or name, or at the end of a field of several lines. */
function codesOn({ node, parent }: Element, byLine: ReadonlyMap<number, readonly string[]>): string[] {
  if (!node.loc || !node.name.loc) return [];
  const codes = parent ? [...(byLine.get(node.loc.endToken.line) ?? [])] : [];
  for (let line = node.loc.startToken.line; line <= node.name.loc.startToken.line; line++)
    codes.push(...(byLine.get(line) ?? []));
  return codes;
}

function faultsOf({ token, codes }: Comment, subgraph: string, file: SourceText, coordinate?: string): Finding[] {
  const unknown = codes.length > 0 ? codes.filter((code) => !leveledCodes.has(code)) : [""];
  return unknown.map((code) => {
    const similar = code && closest(code, leveledCodes);
    const offset =
      token.start + 1 + token.value.indexOf(code || MARKER, code ? token.value.indexOf(MARKER) + MARKER.length : 0);
    const message = code
      ? `${code} is not a lint rule or a hint, so it silences nothing.`
      : `This ${MARKER} names no code.`;
    const fault = problem("LINT_COMMENT_INVALID", message, {
      severity: "warning",
      ...(coordinate && { coordinate }),
      locations: [{ subgraph, ...locate(file, offset, (code || MARKER).length) }],
      help: similar ? `Did you mean ${similar}?` : `Write the code that the finding shows: # ${MARKER} CODE.`,
    });
    return { ...fault, subgraphs: [subgraph], detail: code };
  });
}

export const maySilence = ({ text }: SourceText) => text.includes(MARKER);

const keyOf = (code: string, { subgraph, file, line }: Location) => JSON.stringify([code, subgraph, file, line]);

/** The `# graphweld-ignore` comments of a graph. */
export class Comments {
  /** Comments that name no code, or an unknown one. */
  readonly faults: Finding[] = [];
  readonly #silenced = new Set<string>();

  constructor(index: SchemaIndex) {
    let all: Element[] | undefined;
    for (const { name: subgraph, files } of index.subgraphs) {
      for (const [source, file] of files) {
        if (!maySilence(file)) continue;
        all ??= index.elements();
        const elements = all.filter(({ node }) => node.loc?.source === source);
        this.#read(subgraph, file, commentsIn(source), elements);
      }
    }
  }

  #read(subgraph: string, file: SourceText, comments: readonly Comment[], elements: readonly Element[]): void {
    const byLine = new Map<number, string[]>();
    for (const { target, codes } of comments) byLine.set(target.line, [...(byLine.get(target.line) ?? []), ...codes]);
    const silence = (codes: readonly string[], token: Token | undefined) => {
      for (const code of codes) if (token) this.#silenced.add(keyOf(code, { subgraph, ...locate(file, token.start) }));
    };

    const coordinates = new Map<number | undefined, string>();
    for (const element of elements) {
      const { node, coordinate } = element;
      const codes = codesOn(element, byLine);
      for (const start of [node.loc?.startToken, node.name.loc?.startToken]) {
        if (!coordinates.has(start?.line)) coordinates.set(start?.line, coordinate);
        silence(codes, start);
      }
      for (const { loc } of ("directives" in node && node.directives) || [])
        silence([...codes, ...(byLine.get(loc?.endToken.line ?? 0) ?? [])], loc?.startToken);
    }
    for (const comment of comments) {
      silence(comment.codes, comment.target);
      this.faults.push(...faultsOf(comment, subgraph, file, coordinates.get(comment.target.line)));
    }
  }

  silences({ code, locations }: Finding): boolean {
    return this.#silenced.size > 0 && locations.some((location) => this.#silenced.has(keyOf(code, location)));
  }
}
