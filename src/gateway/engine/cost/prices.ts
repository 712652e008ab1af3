import { type ConstDirectiveNode, type DocumentNode, isTypeDefinitionNode, isTypeExtensionNode } from "graphql";
import { argumentsOf, linkedFeaturesOf } from "../../../artifact/linked-features.js";

export interface ListSizeRule {
  readonly assumedSize: number;
  readonly slicingArguments: readonly string[];
  /** The lists under the field that its size is meant for. */
  readonly sizedFields: readonly string[];
  readonly requiresOne: boolean;
}

interface Element {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
}

const stringsOf = (value: unknown): string[] => [value ?? []].flat().map(String);

/** What `@cost` and `@listSize` say in a supergraph, by coordinate: `Type`, `Type.field` or `Type.field(argument:)`. */
export class Prices {
  readonly defaultListSize: number;
  readonly weights = new Map<string, number>();
  readonly listSizes = new Map<string, ListSizeRule>();
  readonly #cost: string | undefined;
  readonly #listSize: string | undefined;

  constructor(supergraph: DocumentNode, defaultListSize: number) {
    const features = linkedFeaturesOf(supergraph);
    this.defaultListSize = defaultListSize;
    this.#cost = features.directiveName("cost");
    this.#listSize = features.directiveName("cost", "listSize");
    for (const type of supergraph.definitions) {
      if (!isTypeDefinitionNode(type) && !isTypeExtensionNode(type)) continue;
      this.#read(type.name.value, type);
      for (const field of ("fields" in type && type.fields) || []) {
        const coordinate = `${type.name.value}.${field.name.value}`;
        this.#read(coordinate, field);
        for (const argument of ("arguments" in field && field.arguments) || []) {
          this.#read(`${coordinate}(${argument.name.value}:)`, argument);
        }
      }
    }
  }

  #read(coordinate: string, { directives = [] }: Element): void {
    for (const directive of directives) {
      if (directive.name.value === this.#cost) {
        this.weights.set(coordinate, Math.max(0, Number(argumentsOf(directive).weight) || 0));
      }
      if (directive.name.value !== this.#listSize) continue;
      const { assumedSize, slicingArguments, sizedFields, requireOneSlicingArgument } = argumentsOf(directive);
      this.listSizes.set(coordinate, {
        assumedSize: typeof assumedSize === "number" && assumedSize >= 0 ? assumedSize : this.defaultListSize,
        slicingArguments: stringsOf(slicingArguments),
        sizedFields: stringsOf(sizedFields),
        requiresOne: requireOneSlicingArgument !== false,
      });
    }
  }
}
