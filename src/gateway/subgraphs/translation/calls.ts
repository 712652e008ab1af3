import type { GraphQLFormattedError } from "graphql";
import { isJsonObject, type JsonObject } from "../../json.js";
import type { SubgraphResponse } from "../response.js";
import { argumentValues, fingerprintOf, type KeyValues } from "./keys.js";
import type { GraphqlRequest, Operation } from "./operation.js";
import { serviceRequest } from "./service-request.js";
import type { CallSite } from "./shape.js";

/** What a call gave for one key. Its errors' paths begin at the value, and are still in the service's names. */
export interface Found {
  readonly value: unknown;
  readonly errors: readonly GraphQLFormattedError[];
}

/** One key at one site, however many entities wait for it. */
export interface Item {
  readonly site: CallSite;
  readonly keys: KeyValues;
  readonly waiting: ((found: Found) => void)[];
}

/** One field of a request: a single item, or all the items of a site that takes a list. */
export interface Ask {
  readonly site: CallSite;
  readonly alias: string;
  readonly items: Item[];
}

export function settle({ waiting }: Item, found: Found): void {
  for (const take of waiting) take(found);
}

export function asksFor({ prefix }: Operation, items: readonly Item[]): Ask[] {
  const asks = new Map<CallSite | Item, Ask>();
  for (const item of items) {
    const { site } = item;
    const key = site.takesList ? site : item;
    if (!asks.get(key)?.items.push(item)) asks.set(key, { site, alias: `${prefix}${asks.size}`, items: [item] });
  }
  return [...asks.values()];
}

/** Keys travel as variables, so no value of a user's is ever part of the text. */
export function requestFor(operation: Operation, variables: JsonObject, asks: readonly Ask[]): GraphqlRequest {
  const keys: { name: string; type: string; value: unknown }[] = [];
  const fields = asks.map(({ site, alias, items }) => {
    const rows = items.map((item) => argumentValues(operation.dictionary, site.call, item.keys));
    const list = site.call.arguments.map(({ name, type }, index) => {
      const column = rows.map((row) => row[index]);
      keys.push({ name: `${alias}_${index}`, type, value: site.takesList ? column : column[0] });
      return `${name}:$${alias}_${index}`;
    });
    const all = [...list, site.arguments].filter(Boolean).join(",");
    return `${alias}:${site.call.query}${all && `(${all})`}${site.tail}`;
  });
  const printers = asks.map(({ site }) => site.printer);
  return serviceRequest(operation, variables, { kind: "query", selection: fields.join(" "), printers, keys });
}

const below = (error: GraphQLFormattedError, steps: number) => ({ ...error, path: error.path?.slice(steps) ?? [] });

/** The error that cost a value, moved to that value's own place. */
export const atValue = (error: GraphQLFormattedError): GraphQLFormattedError => ({ ...error, path: [] });

/** What a response leaves open. */
export interface Leftovers {
  /** Groups of items that lost their value to another item's error. Each has that error, in case it is not tried again. */
  readonly retries: { readonly items: Item[]; readonly cause: GraphQLFormattedError }[];
  /** Errors that belong to no item. */
  readonly unplaced: GraphQLFormattedError[];
}

function takeList({ site, items }: Ask, list: unknown[], errors: GraphQLFormattedError[], left: Leftovers): void {
  const prints = list.map((value) => (isJsonObject(value) ? fingerprintOf(site.readKeys(value)) : undefined));
  const wanted = items.map(({ keys }) => fingerprintOf(keys));
  const positions = new Map(prints.map((print, position) => [print, position] as const).reverse());
  // A null has no key, so only its position can tie it, and its error, to an entity.
  const isInOrder = list.length === items.length && prints.every((print, at) => !print || print === wanted[at]);
  const used = new Set<GraphQLFormattedError>();
  for (const [index, item] of items.entries()) {
    const position = positions.get(wanted[index]) ?? (isInOrder ? index : -1);
    const own = errors.filter(({ path }) => path?.[1] === position);
    for (const error of own) used.add(error);
    settle(item, { value: list[position] ?? null, errors: own.map((error) => below(error, 2)) });
  }
  left.unplaced.push(...errors.filter((error) => !used.has(error)));
}

/** An item that may not be null has nulled the list. The items at the errors' positions are the likely causes. */
function takeLostList({ items }: Ask, errors: GraphQLFormattedError[], left: Leftovers): void {
  const [cause] = errors;
  const positions = new Set(errors.map(({ path }) => path?.[1]));
  if (!cause || items.length === 1 || positions.has(undefined)) {
    for (const item of items) settle(item, { value: null, errors: errors.map((error) => below(error, 2)) });
    return;
  }
  const suspects = items.filter((_item, index) => positions.has(index));
  for (const item of suspects) left.retries.push({ items: [item], cause });
  left.retries.push({ items: items.filter((_item, index) => !positions.has(index)), cause });
}

export interface ServiceResponse extends SubgraphResponse {
  /** When `errors` are masked: the same ones as the service wrote them. They are not for clients. */
  readonly unmasked?: readonly GraphQLFormattedError[] | undefined;
}

/** An error names its field in its path. One about a key that the service's type refuses names the variable. */
function aliasIn({ path, message }: GraphQLFormattedError, prefix: string): unknown {
  return path?.[0] ?? new RegExp(`\\$(${prefix}\\d+)_\\d`).exec(message)?.[1];
}

/** Hands each item its value and errors. Undefined when the service refused the request as a whole. */
export function takeResponse(
  { prefix }: Operation,
  asks: readonly Ask[],
  { data, errors = [], unmasked = errors }: ServiceResponse,
): Leftovers | undefined {
  const left: Leftovers = { retries: [], unplaced: [] };
  const byAlias = new Map<unknown, GraphQLFormattedError[]>(asks.map(({ alias }) => [alias, []]));
  const aliases = unmasked.map((error) => aliasIn(error, prefix));
  for (const [index, error] of errors.entries()) (byAlias.get(aliases[index]) ?? left.unplaced).push(error);
  const cause = errors.find((_error, index) => byAlias.has(aliases[index]));
  if (!data && !cause) return undefined;

  const bystanders: Item[] = [];
  for (const ask of asks) {
    const own = byAlias.get(ask.alias) ?? [];
    const value = data?.[ask.alias] ?? null;
    if (!data && own.length === 0) bystanders.push(...ask.items);
    else if (!ask.site.takesList)
      for (const item of ask.items) settle(item, { value, errors: own.map((error) => below(error, 1)) });
    else if (Array.isArray(value)) takeList(ask, value, own, left);
    else takeLostList(ask, own, left);
  }
  if (cause) left.retries.push({ items: bystanders, cause });
  return left;
}
