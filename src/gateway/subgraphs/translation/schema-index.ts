import { setImmediate as nextTurn } from "node:timers/promises";
import { type DefinitionNode, type InputValueDefinitionNode, Kind, TokenKind, type TypeNode } from "graphql";
import { Parser } from "graphql/language/parser.js";

/** The longest that reading a schema keeps the serving thread from requests. */
const SLICE_MS = 8;

export interface IndexedField {
  /** Without its lists and non-null marks. */
  readonly type: string;
  readonly arguments: ReadonlyMap<string, string> | undefined;
}

export function namedType(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : namedType(type.type);
}

function typesOf(inputs: readonly InputValueDefinitionNode[] = []): Map<string, string> | undefined {
  return inputs.length > 0 ? new Map(inputs.map(({ name, type }) => [name.value, namedType(type)])) : undefined;
}

/** The little that translation must know of a subgraph's schema, in the graph's names. */
export class SchemaIndex {
  readonly roots = { query: "Query", mutation: "Mutation", subscription: "Subscription" };
  readonly enums = new Set<string>();
  /** The fields of each input object type, with their types. */
  readonly inputs = new Map<string, Map<string, string>>();
  /** The members of each union and the object types of each interface. */
  readonly possibleTypes = new Map<string, Set<string>>();
  readonly directives = new Map<string, ReadonlyMap<string, string> | undefined>();
  readonly #fields = new Map<string, IndexedField>();

  static async read(sdl: string): Promise<SchemaIndex> {
    const index = new SchemaIndex();
    const parser = new Parser(sdl, { noLocation: true });
    parser.expectToken(TokenKind.SOF);
    let pauseAt = performance.now() + SLICE_MS;
    while (!parser.peek(TokenKind.EOF)) {
      index.#add(parser.parseDefinition());
      if (performance.now() < pauseAt) continue;
      await nextTurn();
      pauseAt = performance.now() + SLICE_MS;
    }
    return index;
  }

  field(type: string, name: string): IndexedField | undefined {
    return this.#fields.get(`${type}.${name}`);
  }

  /** Whether a fragment on `condition` applies to an object of `type`. */
  covers(condition: string, type: string): boolean {
    return condition === type || this.possibleTypes.get(condition)?.has(type) === true;
  }

  #add(definition: DefinitionNode): void {
    switch (definition.kind) {
      case Kind.SCHEMA_DEFINITION:
      case Kind.SCHEMA_EXTENSION:
        for (const { operation, type } of definition.operationTypes ?? []) this.roots[operation] = type.name.value;
        return;
      case Kind.DIRECTIVE_DEFINITION:
        this.directives.set(definition.name.value, typesOf(definition.arguments));
        return;
      case Kind.ENUM_TYPE_DEFINITION:
      case Kind.ENUM_TYPE_EXTENSION:
        this.enums.add(definition.name.value);
        return;
      case Kind.INPUT_OBJECT_TYPE_DEFINITION:
      case Kind.INPUT_OBJECT_TYPE_EXTENSION: {
        const name = definition.name.value;
        this.inputs.set(name, new Map([...(this.inputs.get(name) ?? []), ...(typesOf(definition.fields) ?? [])]));
        return;
      }
      case Kind.UNION_TYPE_DEFINITION:
      case Kind.UNION_TYPE_EXTENSION:
        for (const { name } of definition.types ?? []) this.#possible(definition.name.value).add(name.value);
        return;
      case Kind.INTERFACE_TYPE_DEFINITION:
      case Kind.INTERFACE_TYPE_EXTENSION:
        this.#possible(definition.name.value);
        break;
      case Kind.OBJECT_TYPE_DEFINITION:
      case Kind.OBJECT_TYPE_EXTENSION:
        for (const { name } of definition.interfaces ?? []) this.#possible(name.value).add(definition.name.value);
        break;
      default:
        return;
    }
    for (const field of definition.fields ?? []) {
      const indexed = { type: namedType(field.type), arguments: typesOf(field.arguments) };
      this.#fields.set(`${definition.name.value}.${field.name.value}`, indexed);
    }
  }

  #possible(name: string): Set<string> {
    const types = this.possibleTypes.get(name) ?? new Set();
    this.possibleTypes.set(name, types);
    return types;
  }
}
