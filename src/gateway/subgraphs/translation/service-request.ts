import type { JsonObject } from "../../json.js";
import type { GraphqlRequest, Operation } from "./operation.js";
import { Printer } from "./printer.js";

export interface RequestParts {
  readonly kind: string;
  readonly selection: string;
  /** Those that wrote the selection. */
  readonly printers: Iterable<Printer>;
  readonly keys?: readonly { readonly name: string; readonly type: string; readonly value: unknown }[];
}

/** A whole request for the service, with only the variables and fragments that it uses. */
export function serviceRequest(operation: Operation, given: JsonObject, parts: RequestParts): GraphqlRequest {
  const { kind, selection, keys = [] } = parts;
  const { name, directives, operation: ownKind } = operation.definition;
  const head = new Printer(operation);
  const marks = kind === ownKind ? head.directives(directives) : "";
  const printers = [head, ...new Set(parts.printers)];
  const definitions = [
    ...new Set(printers.flatMap(({ variables }) => [...variables.values()])),
    ...keys.map((key) => `$${key.name}:${key.type}`),
  ].join(",");
  const fragments = new Map(printers.flatMap((printer) => [...printer.fragments]));
  const signature = `${kind}${name ? ` ${name.value}` : ""}${definitions && `(${definitions})`}${marks}`;
  return {
    query: `${signature}{${selection}}${[...fragments.values()].join("")}`,
    operationName: name?.value,
    variables: Object.fromEntries([
      ...printers.flatMap((printer) => printer.values(given)),
      ...keys.map((key) => [key.name, key.value]),
    ]),
  };
}
