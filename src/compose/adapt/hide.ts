import { type ConstValueNode, Kind } from "graphql";
import { namedTypeOf } from "../conflicts/subgraph-facts.js";
import { interfacesOf, isRequired, memberCoordinate, membersOf } from "../nodes.js";
import { ownerName, parentCoordinate } from "../sdl/schema-index.js";
import { type Report, type Spot, wholeBlock } from "./report.js";
import type { Service } from "./service.js";

/** What is removed, each with the entry of `hide` that is the cause. */
export type Hidden = ReadonlyMap<string, Spot>;

function matching(service: Service, pattern: string): string[] {
  if (!pattern.includes("*")) return service.elements.has(pattern) ? [pattern] : [];
  const expression = new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, "\\w*")}$`);
  return [...service.elements.keys()].filter((coordinate) => expression.test(coordinate));
}

/** Adds what cannot stay: whatever has a hidden type, and each type with nothing left in it. */
function spread(service: Service, hidden: Map<string, Spot>): void {
  for (let size = -1; size !== hidden.size; ) {
    size = hidden.size;
    for (const [coordinate, node] of service.elements) {
      if (hidden.has(coordinate)) continue;
      const needs =
        "type" in node
          ? [namedTypeOf(node.type)]
          : node.kind === Kind.UNION_TYPE_DEFINITION
            ? service.subtypesOf(coordinate)
            : membersOf(node).map(({ name }) => `${coordinate}.${name.value}`);
      const cause = needs.every((each) => hidden.has(each)) && hidden.get(needs[0] ?? "");
      if (cause) hidden.set(coordinate, cause);
    }
  }
}

/** What `hide` names, what follows from that, and what no plain service brings into the graph. */
export function findHidden(service: Service, patterns: readonly string[], report: Report): Hidden {
  const hidden = new Map<string, Spot>();
  for (const [index, written] of patterns.entries()) {
    const spot = { path: ["hide", index], subject: "The hide list" };
    const pattern = service.coordinateFor(written);
    const found = matching(service, pattern);
    if (found.length === 0)
      report.unknown(spot, written, "which matches nothing in the service", service.neighboursOf(pattern));
    for (const each of found.flatMap((one) => [one, ...service.implementationsOf(one)])) hidden.set(each, spot);
  }
  for (const field of ["_service", "_entities"]) hidden.set(`${service.rootName("Query")}.${field}`, wholeBlock);
  spread(service, hidden);

  const subscription = service.rootName("Subscription");
  if (subscription && !hidden.has(subscription)) {
    const help = `Serve them from a federated subgraph. To silence this, add ${subscription} to hide.`;
    report.add("ADAPT_SUBSCRIPTIONS_LEFT_OUT", wholeBlock, "leaves out the service's subscriptions", help, "info");
    spread(service, hidden.set(subscription, wholeBlock));
  }
  return hidden;
}

/** The types that a client can get to from `starts`. An interface that no field returns leads to no other type. */
export function reachableTypes(service: Service, hidden: Hidden, starts: readonly string[]): Set<string> {
  const reached = new Set(starts);
  const returned = new Set<string>();
  const follow = (coordinate: string): void => {
    const node = service.elements.get(coordinate);
    if (!node || hidden.has(coordinate)) return;
    if ("type" in node) use(namedTypeOf(node.type));
    for (const { name } of membersOf(node)) follow(memberCoordinate(coordinate, name.value));
  };
  const use = (type: string): void => {
    if (returned.has(type)) return;
    returned.add(type);
    for (const each of [type, ...service.subtypesOf(type)]) reached.add(each);
  };
  for (const type of starts) use(type);
  for (const type of reached) {
    if (hidden.has(type) || !service.types.has(type)) continue;
    follow(type);
    if (!service.roots.has(type)) for (const parent of interfacesOf(service.types.get(type))) reached.add(parent);
  }
  return new Set([...reached].filter((type) => service.types.has(type) && !hidden.has(type)));
}

function enumValuesIn(service: Service, value: ConstValueNode, type: string): string[] {
  if (value.kind === Kind.ENUM) return [`${type}.${value.value}`];
  if (value.kind === Kind.LIST) return value.values.flatMap((item) => enumValuesIn(service, item, type));
  if (value.kind !== Kind.OBJECT) return [];
  return value.fields.flatMap((field) => {
    const node = service.elements.get(`${type}.${field.name.value}`);
    return node && "type" in node ? enumValuesIn(service, field.value, namedTypeOf(node.type)) : [];
  });
}

/** Reports each hidden element that one of the `kept` types still needs. */
export function checkHidden(service: Service, hidden: Hidden, kept: ReadonlySet<string>, report: Report): void {
  const stays = (coordinate: string | undefined): boolean =>
    coordinate === undefined ||
    (kept.has(ownerName(coordinate)) && !hidden.has(coordinate) && stays(parentCoordinate(coordinate)));
  const refuse = (removed: string, reason: string, needer: string) => {
    const spot = hidden.get(removed);
    const help = `Keep ${removed}, or hide ${needer} too.`;
    if (spot) report.add("ADAPT_HIDES_REQUIRED", spot, `removes ${removed}, which ${reason}`, help);
  };
  for (const [coordinate, node] of service.elements) {
    if (hidden.has(coordinate)) {
      const parent = parentCoordinate(coordinate);
      if (!parent || !stays(parent)) continue;
      const declared = service.declarationsOf(coordinate).find(stays);
      if (isRequired(node)) refuse(coordinate, "the service requires", parent);
      else if (declared) refuse(coordinate, `the interface ${ownerName(declared)} requires`, declared);
    } else if (node.kind === Kind.INPUT_VALUE_DEFINITION && node.defaultValue && stays(coordinate)) {
      for (const value of enumValuesIn(service, node.defaultValue, namedTypeOf(node.type)))
        refuse(value, `is in the default of ${coordinate}`, coordinate);
    }
  }
}
