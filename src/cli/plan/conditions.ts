import { getOperationAST, Kind, parse, visit } from "graphql";
import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { locate, type SourceText } from "../../diagnostics/source.js";
import type { OperationSummary } from "../../gateway/engine/compiled/plan.js";
import type { JsonObject } from "../../gateway/json.js";

/** The values that the planner needs of a valid operation. Only those of `@skip` and `@include` come from the user. */
export function conditionsOf(
  source: SourceText,
  operationName: string | undefined,
  { variables, planVariables }: OperationSummary,
  given: JsonObject,
): Outcome<JsonObject> {
  const document = parse(source.text);
  const conditions = new Set<string>();
  visit(document, {
    Directive({ name, arguments: [condition] = [] }) {
      const isCondition = name.value === "skip" || name.value === "include";
      if (isCondition && condition?.value.kind === Kind.VARIABLE) conditions.add(condition.value.name.value);
    },
  });
  const definitions = getOperationAST(document, operationName)?.variableDefinitions ?? [];

  const entries = allOf(
    definitions.map(
      ({
        variable: {
          name: { value: name },
          loc,
        },
      }): Outcome<[string, unknown][]> => {
        const declared = variables.get(name);
        if (!declared || !planVariables.includes(name)) return succeed([]);
        const { type, hasDefault } = declared;
        if (!conditions.has(name)) {
          // It is an argument of introspection, which no subgraph hears of, so any value will do.
          const standIn = "name" in type && type.name === "Boolean" ? false : "";
          return succeed(type.nonNull && !hasDefault ? [[name, standIn]] : []);
        }
        const isGiven = Object.hasOwn(given, name);
        if (typeof given[name] === "boolean") return succeed([[name, given[name]]]);
        if (hasDefault && !isGiven) return succeed([]);
        const fault = isGiven ? "must be true or false" : "has no value";
        return refuse("BAD_USER_INPUT", `Variable $${name} ${fault}, and the plan depends on it.`, {
          locations: loc ? [locate(source, loc.start, loc.end - loc.start)] : [],
          help: `Add --variables '{"${name}":true}'.`,
        });
      },
    ),
  );
  return entries.ok ? succeed(Object.fromEntries(entries.value.flat())) : entries;
}
