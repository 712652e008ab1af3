import { exactDigitsOf, stringifyExact } from "../../../exact-json.js";

const needsEscapes = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

export function isInt(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

// Each function gives a value as JSON, or undefined when the value is not of its type.

export function stringJson(value: unknown): string | undefined {
  if (typeof value !== "string") return undefined;
  if (!needsEscapes.test(value)) return `"${value}"`;
  return exactDigitsOf(value) === undefined ? JSON.stringify(value) : undefined;
}

export function floatJson(value: unknown): string | undefined {
  return Number.isFinite(value) ? `${value}` : exactDigitsOf(value);
}

/** An ID that a subgraph gives as an integer is written as a string, as the specification says. */
export function idJson(value: unknown): string | undefined {
  const text = stringJson(value);
  if (text !== undefined) return text;
  const digits = floatJson(value);
  return digits !== undefined && /^-?\d+$/.test(digits) ? `"${digits}"` : undefined;
}

export function anyJson(value: unknown): string {
  return stringJson(value) ?? (Number.isFinite(value) ? `${value}` : stringifyExact(value));
}
