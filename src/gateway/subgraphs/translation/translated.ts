import { valueFromASTUntyped } from "graphql";
import type { JsonObject } from "../../json.js";
import type { SubgraphResponse } from "../response.js";
import { Answer, emptyObject } from "./answer.js";
import { EntitiesField } from "./entities.js";
import type { FieldGroup, Operation } from "./operation.js";
import { Printer } from "./printer.js";
import type { Lost, Send } from "./round.js";
import { serviceRequest } from "./service-request.js";
import { Shape } from "./shape.js";

/** A federation request's text, ready to be answered with any variables. */
export interface Translated {
  readonly operation: Operation;
  answer<Failure extends Lost>(variables: JsonObject, send: Send<Failure>): Promise<SubgraphResponse | Failure>;
}

function translateRoot(operation: Operation, type: string, groups: readonly FieldGroup[]): Translated {
  const { operation: kind, selectionSet } = operation.definition;
  const printer = new Printer(operation);
  const selection = printer.groups(type, groups).trim() || "__typename";
  const shape = new Shape(operation, type, selectionSet.selections);
  return {
    operation,
    async answer(variables, send) {
      const request = serviceRequest(operation, variables, { kind, selection, printers: [printer] });
      const result = await send(request, kind === "mutation");
      if (!result.ok) return result;
      const answer = new Answer(operation, variables, send);
      answer.report(result.errors ?? [], undefined);
      return answer.finish(result.data && answer.fill(emptyObject(), result.data, shape, type, undefined), false);
    },
  };
}

function translateEntities(operation: Operation, groups: ReadonlyMap<string, FieldGroup>): Translated {
  const fields = [...groups].map(([key, group]) => ({
    key,
    argument: group[0].arguments?.[0]?.value,
    field: new EntitiesField(operation, group),
  }));
  return {
    operation,
    answer(variables, send) {
      const answer = new Answer(operation, variables, send);
      const data = emptyObject();
      for (const { key, argument, field } of fields) {
        const given = argument && valueFromASTUntyped(argument, variables);
        data[key] = field.resolve(answer, Array.isArray(given) ? given : [], { parent: undefined, step: key });
      }
      return answer.finish(data, true);
    },
  };
}

/** Both engines ask either for entities or for root fields, and never for both in one request. */
export function translate(operation: Operation): Translated {
  const { definition, dictionary } = operation;
  const type = dictionary.schema.roots[definition.operation];
  const groups = operation.collect(type, definition.selectionSet.selections);
  const isForEntities = [...groups.values()].some(([{ name }]) => name.value === "_entities");
  return isForEntities ? translateEntities(operation, groups) : translateRoot(operation, type, [...groups.values()]);
}
