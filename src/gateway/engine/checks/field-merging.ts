import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getNamedType,
  isLeafType,
  isObjectType,
  Kind,
} from "graphql";
import type { Answer } from "../engine.js";
import { type Fragments, responseNameOf } from "../fragments.js";
import type { OperationLimits } from "../operation-limits.js";
import { requestError } from "../request-error.js";
import { type FieldGroup, FieldGroups, type WrittenField } from "./field-groups.js";
import { tooManyFields } from "./operation-size.js";

/** A field on an interface is read again for each object type beside it, which nesting can multiply. */
const STEPS_PER_FIELD = 20;

/** One of the two things that the specification asks of fields with the same response name. */
interface Demand {
  /** The parts of a group within which all must agree. */
  split(group: FieldGroup): Iterable<readonly WrittenField[]>;
  difference(one: WrittenField, other: WrittenField): string | undefined;
}

/** Lists, non-nulls and the leaf, but not which composite type. */
const shapeOf = ({ type }: WrittenField) =>
  isLeafType(getNamedType(type)) ? `${type}` : `${type}`.replace(/\w+/, "{}");

const sameShape: Demand = {
  split: (group) => [group.filter(({ type }) => type)],
  difference: (one, other) =>
    one.type === other.type || shapeOf(one) === shapeOf(other)
      ? undefined
      : `they return conflicting types "${one.type}" and "${other.type}"`,
};

/** Fields on two different object types never meet in one object, so they may differ. */
const sameCall: Demand = {
  *split(group) {
    const shared: WrittenField[] = [];
    const byObject = new Map<unknown, WrittenField[]>();
    for (const field of group) {
      if (!isObjectType(field.parent)) shared.push(field);
      else if (!byObject.get(field.parent)?.push(field)) byObject.set(field.parent, [field]);
    }
    if (byObject.size === 0) yield shared;
    for (const own of byObject.values()) yield shared.concat(own);
  },
  difference(one, other) {
    const [name, otherName] = [one.node.name.value, other.node.name.value];
    if (name !== otherName) return `"${name}" and "${otherName}" are different fields`;
    return one.argumentsId === other.argumentsId ? undefined : "they have differing arguments";
  },
};

function conflictIn([first, ...others]: readonly WrittenField[], demand: Demand): Answer | undefined {
  if (!first) return undefined;
  for (const other of others) {
    const reason = demand.difference(first, other);
    if (!reason) continue;
    const message = `Fields "${responseNameOf(first.node)}" conflict because ${reason}. Give them different aliases.`;
    return requestError("GRAPHQL_VALIDATION_FAILED", [new GraphQLError(message, { nodes: [first.node, other.node] })]);
  }
  return undefined;
}

/**
 * The specification's "Field Selection Merging", for a document that passes every other rule. graphql-js compares each
 * pair of fields with one name. Both demands are equalities, so comparing each field with the first is enough.
 */
export function refuseUnmergeableFields(
  { definitions }: DocumentNode,
  fragments: Fragments,
  schema: GraphQLSchema,
  limits: OperationLimits,
): Answer | undefined {
  const groups = new FieldGroups(schema, fragments);
  const roots = definitions
    .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
    .flatMap(({ selectionSet, operation }) => groups.of([[selectionSet, schema.getRootType(operation)]]));
  for (const demand of [sameCall, sameShape]) {
    const checked = new Set<string>();
    const pending = [...roots];
    for (const group of pending) {
      for (const fields of demand.split(group)) {
        groups.steps += fields.length;
        if (groups.steps > limits.maxFields * STEPS_PER_FIELD) return tooManyFields(limits);
        const key = fields.map(({ id }) => id).join();
        if (checked.has(key)) continue;
        checked.add(key);
        const conflict = conflictIn(fields, demand);
        if (conflict) return conflict;
        for (const inner of groups.under(fields)) pending.push(inner);
      }
    }
  }
  return undefined;
}
