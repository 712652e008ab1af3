import {
  buildSchema,
  type DocumentNode,
  type ExecutableDefinitionNode,
  type GraphQLSchema,
  isExecutableDefinitionNode,
  Kind,
  NoUndefinedVariablesRule,
  print,
  validate,
} from "graphql";
import type { ClientOperation } from "../check/operations/assemble.js";
import { readOperations } from "../check/operations/read-operations.js";
import { asSent, violationsOf } from "../check/operations/validity.js";
import { type Diagnostic, fail, type Location, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";

/** No API schema has `@defer`, but it makes fields absent at first, so Code Generator must see it. */
const deferring = buildSchema("directive @defer(if: Boolean, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT");

function faultsOf(operation: ClientOperation, sent: DocumentNode, schema: GraphQLSchema): Diagnostic[] {
  // Relay's fragments declare variables of their own.
  const declaresLocally = print(operation.document).includes("@argumentDefinitions");
  const undeclared = declaresLocally ? [] : validate(schema, sent, [NoUndefinedVariablesRule]);
  const subject = operation.name ? `The ${operation.kind} ${operation.name}` : `An anonymous ${operation.kind}`;
  return [...violationsOf(sent, schema), ...undeclared].map(({ message, nodes: [node] = [] }) =>
    problem("OPERATION_INVALID", `${subject} is invalid. ${message}`, {
      locations: [(node && operation.locate(node)) ?? operation.location],
      help: "Correct it, or compose again if the artifact is out of date.",
    }),
  );
}

/** Every operation and fragment in the files, once each, when all are valid and no two share a name. */
export async function readTypedOperations(
  globs: readonly string[],
  schema: GraphQLSchema,
): Promise<Outcome<DocumentNode>> {
  const known = await readOperations(globs);
  if (!known.ok) return known;

  const faults = known.value.gaps.map((gap): Diagnostic => ({ ...gap, severity: "error" }));
  const byName = new Map<string, { node: ExecutableDefinitionNode; location: Location }>();
  for (const operation of known.value.operations) {
    faults.push(...faultsOf(operation, asSent(operation.document, [schema]), schema));
    const sent = asSent(operation.document, [schema, deferring]);
    for (const node of sent.definitions.filter(isExecutableDefinitionNode)) {
      const kind = node.kind === Kind.FRAGMENT_DEFINITION ? "fragment" : node.operation;
      const name = node.name ? `${kind} ${node.name.value}` : print(node);
      const location = operation.locate(node) ?? operation.location;
      const earlier = byName.get(name);
      if (!earlier) byName.set(name, { node, location });
      else if (print(earlier.node) !== print(node)) {
        const details = { locations: [earlier.location, location], help: "Rename one, or narrow --operations." };
        faults.push(problem("TYPES_NAME_CLASH", `The ${name} is defined twice, differently.`, details));
      }
    }
  }
  // A fragment's fault is found once for each operation that spreads it.
  const unique = new Map(
    faults.map((fault) => [JSON.stringify([fault.message.replace(/^.*? is invalid\./, ""), fault.locations]), fault]),
  );
  if (unique.size > 0) return fail([...unique.values()]);
  return succeed({ kind: Kind.DOCUMENT, definitions: [...byName.values()].map(({ node }) => node) });
}
