import { type GraphQLCompositeType, type GraphQLField, getNamedType, isCompositeType, isObjectType } from "graphql";
import type { JsonObject } from "../../gateway/json.js";
import { fieldOf } from "./keys.js";

/** How many items a field that takes a page size has in all. */
export const PAGED_LENGTH = 25;
const DEFAULT_PAGE = 3;
const sizeNames = ["first", "limit", "take", "top", "count", "pageSize", "perPage", "per_page", "page_size", "size"];
const pagingNames = new Set([...sizeNames, "last", "after", "before", "offset", "skip", "page"]);

const cursorAt = (index: number) => Buffer.from(`cursor:${index}`).toString("base64");

function indexAt(cursor: unknown): number | undefined {
  if (typeof cursor !== "string") return undefined;
  const digits = Buffer.from(cursor, "base64")
    .toString()
    .match(/^cursor:(\d+)$/)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

const amount = (value: unknown) => (typeof value === "number" ? Math.max(0, Math.floor(value)) : undefined);
const sizeIn = (args: JsonObject) => sizeNames.map((name) => amount(args[name])).find((size) => size !== undefined);

export function isPaged({ args }: GraphQLField<unknown, unknown>, given: JsonObject): boolean {
  return sizeIn(given) !== undefined || args.some(({ name }) => name === "last" || sizeNames.includes(name));
}

/** The arguments that say which list is meant, and not which part of it. */
export function withoutPaging(args: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(args).filter(([name]) => !pagingNames.has(name)));
}

/** The part of a list that the arguments ask for. `end` is exclusive. */
export function windowOf(args: JsonObject, length: number): { start: number; end: number } {
  const last = amount(args.last);
  const size = sizeIn(args) ?? (last === undefined ? DEFAULT_PAGE : length);
  const skipped = amount(args.offset ?? args.skip) ?? Math.max(0, (amount(args.page) ?? 1) - 1) * size;
  const start = Math.min((indexAt(args.after) ?? -1) + 1 + skipped, length);
  const end = Math.max(start, Math.min(indexAt(args.before) ?? length, start + size, length));
  return { start: last === undefined ? start : Math.max(start, end - last), end };
}

/** What a Relay connection lists. Undefined for any other type. */
export function nodeTypeOf(type: GraphQLCompositeType) {
  const edge = getNamedType(fieldOf(type, "edges")?.type);
  const list = fieldOf(type, "nodes") ?? (fieldOf(type, "pageInfo") && fieldOf(type, "items"));
  const node = getNamedType(((isObjectType(edge) ? fieldOf(edge, "node") : undefined) ?? list)?.type);
  return isCompositeType(node) ? node : undefined;
}

/** The fields of a connection that must agree with each other. */
export function connectionOf(all: readonly unknown[], args: JsonObject): JsonObject {
  const { start, end } = windowOf(args, all.length);
  const nodes = all.slice(start, end);
  const edges = nodes.map((node, index) => ({ node, cursor: cursorAt(start + index) }));
  const pageInfo = {
    hasPreviousPage: start > 0,
    hasNextPage: end < all.length,
    startCursor: edges[0]?.cursor ?? null,
    endCursor: edges.at(-1)?.cursor ?? null,
  };
  return { edges, nodes, items: nodes, pageInfo, totalCount: all.length, total: all.length, count: all.length };
}
