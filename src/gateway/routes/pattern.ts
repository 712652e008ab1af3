import { closest, listOf } from "../../diagnostics/wording.js";
import { healthRoutes } from "../server/health-routes.js";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

export interface Segment {
  /** Decoded text, or the name of a variable. */
  readonly text: string;
  readonly isParameter: boolean;
}

export interface Pattern {
  readonly method: string;
  readonly segments: readonly Segment[];
}

/** What is wrong with a route, as the rest of a sentence that starts with its name. */
export interface Mistake {
  readonly fault: string;
  readonly help: string;
}

/** Undefined when the escapes are malformed, or are not UTF-8. */
export function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Still encoded, so that `%2F` stays inside its segment. A final slash makes no difference. */
export const splitPath = (path: string): string[] => path.replace(/\/$/, "").split("/").slice(1);

/** The explorer's paths count even while it is off, because `dev` always has it. */
export function isGatewaysOwn(path: string): boolean {
  const bare = path.replace(/\/$/, "");
  return bare === "" || bare === "/graphql" || bare.startsWith("/explorer/") || healthRoutes.has(bare);
}

export const parametersOf = ({ segments }: Pattern): string[] =>
  segments.filter(({ isParameter }) => isParameter).map(({ text }) => text);

/** The same for two patterns that match the same paths. */
export const shapeOf = ({ segments }: Pattern): string =>
  segments.map(({ text, isParameter }) => `/${isParameter ? ":" : encodeURIComponent(text)}`).join("");

function parseSegment(written: string): Segment | undefined {
  if (/^:[a-z_]\w*$/i.test(written)) return { text: written.slice(1), isParameter: true };
  const text = /^:|[{}*?#]|^\.{0,2}$/.test(written) ? undefined : decoded(written);
  return text === undefined ? undefined : { text, isParameter: false };
}

/** Reads a key of `routes`. */
export function parsePattern(name: string): Pattern | Mistake {
  const [, method, path] = /^(\S+)\s+(\/\S*)$/.exec(name.trim()) ?? [];
  if (!method || !path) return { fault: "is not a method and a path", help: 'Write it as "GET /users/:id".' };
  if (!METHODS.includes(method)) {
    const meant = closest(method.toUpperCase(), METHODS);
    const help = meant ? `Did you mean ${meant}?` : `Use ${listOf(METHODS, "or")}. A GET route also answers HEAD.`;
    return { fault: `cannot have the method ${method}`, help };
  }
  const segments: Segment[] = [];
  for (const written of splitPath(path)) {
    const segment = parseSegment(written);
    if (!segment) {
      const help = "A segment is plain text, or one parameter such as :id. Query parameters need no mention.";
      return { fault: `cannot have the segment "${written}"`, help };
    }
    segments.push(segment);
  }
  const pattern = { method, segments };
  const twice = parametersOf(pattern).find((parameter, index, all) => all.indexOf(parameter) !== index);
  if (twice) return { fault: `has :${twice} twice`, help: "Give each parameter a variable of its own." };
  if (isGatewaysOwn(shapeOf(pattern))) return { fault: "has one of the gateway's own paths", help: "Choose another." };
  return pattern;
}
