import { randomBytes } from "node:crypto";

/**
 * A number that a double cannot hold travels through the gateway as a string: this mark, then its digits. The mark is
 * random and never leaves the process, so no client or subgraph can forge one.
 */
const NONCE = randomBytes(9).toString("hex");
const MARK = `\u0001${NONCE}`;
const MARK_IN_JSON = `"\\u0001${NONCE}`;

const longNumber = /\d[\d.]{15}/g;
const wholeNumber = /-?[\d.]+(?:e[+-]?\d+)?/iy;
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?/gi;
const marked = new RegExp(`"\\\\u0001${NONCE}([^"]*)"`, "g");

const isInexact = (digits: string) => digits.length > 15 && `${Number(digits)}` !== digits;

/** May also say yes for digits inside a string. */
function mayHoldInexactNumber(json: string): boolean {
  longNumber.lastIndex = 0;
  for (let found = longNumber.exec(json); found; found = longNumber.exec(json)) {
    wholeNumber.lastIndex = found.index;
    const digits = wholeNumber.exec(json)?.[0] ?? "";
    if (/[-:,[\s]/.test(json[found.index - 1] ?? " ") && isInexact(digits)) return true;
    longNumber.lastIndex = found.index + digits.length;
  }
  return false;
}

/** As `JSON.parse`, but numbers keep their digits. Text without a long number costs one scan more. */
export function parseExact(json: string): unknown {
  const value: unknown = JSON.parse(json);
  if (!mayHoldInexactNumber(json)) return value;
  return JSON.parse(
    json.replace(stringOrNumber, (token) =>
      token[0] !== '"' && isInexact(token) ? `${MARK_IN_JSON}${token}"` : token,
    ),
  );
}

/** As `JSON.stringify`, for what `parseExact` gave. */
export function stringifyExact(value: unknown): string {
  const json = JSON.stringify(value);
  return json.includes(MARK_IN_JSON) ? json.replace(marked, "$1") : json;
}

/** The digits of a number that `parseExact` kept. Undefined for any other value. */
export function exactDigitsOf(value: unknown): string | undefined {
  return typeof value === "string" && value.startsWith(MARK) ? value.slice(MARK.length) : undefined;
}

/** The value as `JSON.parse` would have given it, for code that knows only doubles. */
export function rounded<Value>(value: Value): Value {
  const json = JSON.stringify(value);
  return json?.includes(MARK_IN_JSON) ? JSON.parse(json.replace(marked, "$1")) : value;
}
