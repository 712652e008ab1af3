import {
  type DocumentNode,
  type FieldNode,
  type GraphQLCompositeType,
  getNamedType,
  getOperationAST,
  isAbstractType,
  isCompositeType,
  isObjectType,
  Kind,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";
import { isJsonObject, type JsonObject } from "../../gateway/json.js";
import { fieldOf, keysOf, own } from "./keys.js";
import type { MockContext } from "./objects.js";

export interface SubgraphRequest {
  readonly document: DocumentNode;
  readonly variables: JsonObject;
  readonly operationName: string | undefined;
}

interface Walk extends MockContext, SubgraphRequest {}

/** Enough to find keys in, however long the answer is. */
const MAX_ITEMS = 50;

const responseKey = ({ alias, name }: FieldNode) => (alias ?? name).value;

function fieldsOn(walk: Walk, type: GraphQLCompositeType, { selections }: SelectionSetNode): FieldNode[] {
  return selections.flatMap((selection) => {
    if (selection.kind === Kind.FIELD) return [selection];
    const fragment =
      selection.kind === Kind.INLINE_FRAGMENT
        ? selection
        : walk.document.definitions
            .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
            .find(({ name }) => name.value === selection.name.value);
    const { schema } = walk.mock;
    const condition = schema.getType(fragment?.typeCondition?.name.value ?? type.name);
    const applies =
      condition === type || (isAbstractType(condition) && isObjectType(type) && schema.isSubType(condition, type));
    return fragment && applies ? fieldsOn(walk, type, fragment.selectionSet) : [];
  });
}

const selectedIn = (nodes: readonly FieldNode[]): SelectionSetNode => ({
  kind: Kind.SELECTION_SET,
  selections: nodes.flatMap(({ selectionSet }) => selectionSet?.selections ?? []),
});

function readEntities(walk: Walk, nodes: readonly FieldNode[], results: unknown): void {
  const argument = nodes[0]?.arguments?.[0];
  const representations = argument && valueFromASTUntyped(argument.value, walk.variables);
  if (!Array.isArray(representations) || !Array.isArray(results)) return;
  for (const [index, asked] of representations.slice(0, MAX_ITEMS).entries()) {
    const type = isJsonObject(asked) ? walk.mock.schema.getType(String(asked.__typename)) : undefined;
    if (!isCompositeType(type)) continue;
    if (results[index] === null) walk.entities.doubt(walk.mock, type, asked);
    else read(walk, type, selectedIn(nodes), results[index], asked);
  }
}

/** Learns from a value, and returns it with the names of fields in place of aliases. */
function read(
  walk: Walk,
  declared: GraphQLCompositeType,
  set: SelectionSetNode,
  value: unknown,
  asked?: JsonObject,
): unknown {
  if (Array.isArray(value)) return value.slice(0, MAX_ITEMS).map((item) => read(walk, declared, set, item));
  if (!isJsonObject(value)) return value;
  const typename = fieldsOn(walk, declared, set).find(({ name }) => name.value === "__typename");
  const named = walk.mock.schema.getType(String(own(value, typename ? responseKey(typename) : "__typename")));
  const type = isAbstractType(declared) && isObjectType(named) ? named : declared;

  const fields = fieldsOn(walk, type, set);
  const values = new Map<string, unknown>();
  for (const [key, inner] of Object.entries(value)) {
    const nodes = fields.filter((node) => responseKey(node) === key);
    const name = nodes[0]?.name.value ?? "";
    const innerType = getNamedType(fieldOf(type, name)?.type);
    if (name === "_entities") readEntities(walk, nodes, inner);
    else values.set(name, isCompositeType(innerType) ? read(walk, innerType, selectedIn(nodes), inner) : inner);
  }
  const result = { ...asked, ...Object.fromEntries(values) };
  if (keysOf(walk.mock, type).length > 0) walk.entities.learn(walk.mock, type, result, asked !== undefined);
  return result;
}

/** Learns the keys of the entities in a real subgraph's answer. */
export function learnKeys(context: MockContext, request: SubgraphRequest, data: unknown): void {
  const operation = getOperationAST(request.document, request.operationName);
  const root = operation && context.mock.schema.getRootType(operation.operation);
  if (root) read({ ...context, ...request }, root, operation.selectionSet, data);
}
