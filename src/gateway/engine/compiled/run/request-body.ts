import type { JsonObject } from "../../../json.js";
import type { Fetch, Step } from "../plan.js";
import type { Draft } from "./batches.js";
import { anyJson } from "./leaves.js";

/** Under which key a request with this many batches has the entities of one. */
export const entitiesKey = (position: number, count: number): string =>
  count === 1 ? "_entities" : `_entities${position}`;

/** What keeps the variables of one batch apart from those of the others. */
export const suffixOf = (position: number, count: number): string => (count === 1 ? "" : `_gw${position}`);

/** `definitions` and `selection` are escaped for a JSON string, and `members` are JSON, each after a comma. */
function bodyOf(
  step: Step,
  fetches: readonly Fetch[],
  given: JsonObject,
  definitions: string,
  selection: string,
  members: string,
): string {
  let [allDefinitions, allMembers] = [definitions, members];
  const defined: string[] = [];
  for (const { variables } of fetches) {
    for (const { name, clientName, definition } of variables) {
      if (defined.includes(name)) continue;
      defined.push(name);
      allDefinitions += definition;
      if (Object.hasOwn(given, clientName)) allMembers += `,"${name}":${anyJson(given[clientName])}`;
    }
  }
  const { kind, operationName, directives } = step;
  const query = `${kind}${operationName && ` ${operationName}`}${allDefinitions && `(${allDefinitions})`}${directives}${selection}`;
  const named = operationName && `,"operationName":"${operationName}"`;
  return `{"query":"${query}"${named},"variables":{${allMembers.slice(1)}}}`;
}

export function rootBody(step: Step, fetch: Fetch, variables: JsonObject): string {
  return bodyOf(step, [fetch], variables, "", fetch.selection.join(""), "");
}

/** One batch makes the usual `_entities` query. Several stand side by side in one, under aliases. */
export function entitiesBody(step: Step, batches: readonly Draft[], variables: JsonObject): string {
  let [definitions, selection, members] = ["", "", ""];
  for (const [position, { fetch, contextValues, entities }] of batches.entries()) {
    const suffix = suffixOf(position, batches.length);
    const name = suffix || "representations";
    definitions += `$${name}:[_Any!]!`;
    members += `,"${name}":[${entities.representations.join()}]`;
    const alias = suffix && `${entitiesKey(position, batches.length)}:`;
    selection += `${alias}_entities(representations:$${name})${fetch.selection.join(suffix)}`;
    for (const [index, { variable, type }] of fetch.contexts.entries()) {
      definitions += `$${variable}${suffix}:${type}`;
      members += `,"${variable}${suffix}":${contextValues[index]}`;
    }
  }
  return bodyOf(
    step,
    batches.map(({ fetch }) => fetch),
    variables,
    definitions,
    `{${selection}}`,
    members,
  );
}
