import type { GraphQLError, GraphQLSchema } from "graphql";
import type { Diagnostic, Location } from "../../diagnostics/diagnostic.js";
import { problem } from "../../diagnostics/problem.js";
import { countOf } from "../../diagnostics/wording.js";
import type { Change, OperationRef } from "../changes/change.js";
import type { ClientOperation } from "./assemble.js";
import { affects, touches, type Usage, usageOf } from "./usage.js";
import { asSent, violationsOf } from "./validity.js";

const MAX_VIOLATIONS_SHOWN = 5;

export interface BrokenOperation {
  readonly diagnostic: Diagnostic;
  readonly causes: readonly Change[];
}

/** What the known client operations say about a set of changes. */
export interface Impact {
  /** The operations that each change affects. A safe change has only those that it breaks. */
  readonly users: ReadonlyMap<Change, readonly OperationRef[]>;
  readonly broken: readonly BrokenOperation[];
  /** Operations that are not valid, through no fault of the change. A client's is a warning, and a route's an error. */
  readonly invalid: readonly Diagnostic[];
}

function describe(operation: ClientOperation, predicate: string, violations: readonly GraphQLError[]) {
  const shown = violations.slice(0, MAX_VIOLATIONS_SHOWN);
  const rest =
    violations.length > shown.length ? [`And ${countOf(violations.length - shown.length, "more fault")}.`] : [];
  const named = operation.name ? `The ${operation.kind} ${operation.name}` : `An anonymous ${operation.kind}`;
  const subject = operation.route ? `${named} of the route ${operation.route.name}` : named;
  const places = shown.flatMap(({ nodes: [node] = [] }) => (node && operation.locate(node)) ?? []);
  const byPlace = new Map<string, Location>(
    [operation.location, ...places].map((place) => [`${place.file}:${place.line}:${place.column}`, place]),
  );
  return {
    message: [`${subject} ${predicate}.`, ...shown.map(({ message }) => message), ...rest].join(" "),
    locations: [...byPlace.values()],
  };
}

/** A stricter output is safe, except where an operation merges it with a field that stayed nullable. */
function causesOf(changes: readonly Change[], usage: Usage): Change[] {
  const breaking = changes.filter(({ criticality }) => criticality === "breaking");
  const suspects = [
    breaking.filter((change) => affects(change, usage)),
    changes.filter((change) => change.code === "FIELD_CHANGED_TYPE" && affects(change, usage)),
    breaking.filter((change) => touches(change, usage)),
  ];
  return suspects.find(({ length }) => length > 0) ?? [];
}

/** For when the operations are not all that clients send: that none of them uses a change then says nothing. */
export function withoutNonUse(impact: Impact): Impact {
  return { ...impact, users: new Map([...impact.users].filter(([, { length }]) => length > 0)) };
}

export function assessImpact(
  operations: readonly ClientOperation[],
  changes: readonly Change[],
  { base, head }: { readonly base: GraphQLSchema | undefined; readonly head: GraphQLSchema },
): Impact {
  const users = new Map(changes.map((change): [Change, OperationRef[]] => [change, []]));
  const risky = changes.filter(({ criticality }) => criticality !== "safe");
  const broken: BrokenOperation[] = [];
  const invalid: Diagnostic[] = [];

  for (const operation of operations) {
    const document = asSent(operation.document, base ? [base, head] : [head]);
    const usage = usageOf(document, base ?? head);
    const affecting = new Set(risky.filter((change) => affects(change, usage)));
    const violations = violationsOf(document, head);
    const { route } = operation;
    const isValidOn = (schema: GraphQLSchema) =>
      (route?.refusalsOn(schema) ?? violationsOf(document, schema)).length === 0;

    if (violations.length > 0 && base && isValidOn(base)) {
      const causes = causesOf(changes, usage);
      for (const cause of causes) affecting.add(cause);
      const { message, locations } = describe(operation, "is broken by this change", violations);
      const help = route
        ? "Undo the change, or update the operation. A gateway that has the old one refuses this version."
        : "Undo the change, or update the operation. Clients that are already deployed still send the old one.";
      broken.push({
        causes,
        diagnostic: problem("OPERATION_BROKEN", message, { coordinate: causes[0]?.coordinate, locations, help }),
      });
    } else if (route) {
      invalid.push(...route.refusalsOn(head));
    } else if (violations.length > 0) {
      const { message, locations } = describe(
        operation,
        base ? "was already invalid on the base" : "is invalid",
        violations,
      );
      invalid.push(
        problem("OPERATION_INVALID", message, { severity: "warning", locations, help: "Correct it, or delete it." }),
      );
    }
    for (const change of affecting) users.get(change)?.push({ name: operation.name, location: operation.location });
  }
  return { users, broken, invalid };
}
