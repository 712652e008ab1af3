import { keysOf } from "../../../compose/conflicts/subgraph-facts.js";
import { argumentOf } from "../../../compose/sdl/links.js";
import { applicationsOf, type Element } from "../../../compose/sdl/schema-index.js";
import { append } from "../../../diagnostics/append.js";
import { listOf } from "../../../diagnostics/wording.js";
import { deprecationOf, isStub, type LintContext, placeOf } from "../context.js";
import { parseFieldSet, selectedFields } from "../field-set.js";
import type { LintRule, Remark } from "../rule.js";

function owns({ facts, index }: LintContext, field: Element): boolean {
  const { coordinate, subgraph, parent } = field;
  if (parent && isStub(index, parent.coordinate, subgraph)) return false;
  return facts.fields.get(coordinate)?.resolvers.has(subgraph) ?? true;
}

interface DeprecatedFields {
  /** By coordinate, in each subgraph that owns the field and has deprecated it. */
  readonly sides: ReadonlyMap<string, readonly Element[]>;
  /** A field set with none of these words need not be parsed. */
  readonly names: ReadonlySet<string>;
}

function deprecatedFieldsOf(context: LintContext): DeprecatedFields {
  const fields = context.elements.filter((element) => deprecationOf(element) && owns(context, element));
  const sides = new Map<string, Element[]>();
  for (const field of fields) append(sides, field.coordinate, field);
  return { sides, names: new Set(fields.map(({ node }) => node.name.value)) };
}

/** A field of an interface is resolved by its implementations, and one of those may come from an `@interfaceObject`. */
function coordinatesBehind({ subtypes }: LintContext, parent: string, name: string): string[] {
  return [parent, ...subtypes.below(parent), ...subtypes.interfaceObjectsOf(parent)].map((type) => `${type}.${name}`);
}

/** An owner that has moved to a new key keeps the old one for the sake of the others. */
function isRetiringKey({ index }: LintContext, type: Element, own: Element | undefined): boolean {
  return own !== undefined && keysOf(index, type.coordinate, type.subgraph).length > 1;
}

function* dependenciesOf(context: LintContext, element: Element, deprecated: DeprecatedFields) {
  const { index } = context;
  const { subgraph, coordinate: dependent, parent } = element;
  const directive = parent ? "requires" : "key";
  for (const applied of applicationsOf(element, directive)) {
    const fieldSet = [argumentOf(applied, "fields")].flat().join(" ");
    if (!fieldSet.match(/\w+/g)?.some((word) => deprecated.names.has(word))) continue;
    const selections = parseFieldSet(fieldSet);
    for (const selected of selectedFields(index, (parent ?? element).coordinate, selections)) {
      const coordinate = coordinatesBehind(context, selected.parent, selected.name).find((each) =>
        deprecated.sides.has(each),
      );
      const sides = deprecated.sides.get(coordinate ?? "") ?? [];
      const owners = sides.filter((side) => side.subgraph !== subgraph);
      const own = sides.find((side) => side.subgraph === subgraph);
      if (!coordinate || owners.length === 0 || (!parent && isRetiringKey(context, element, own))) continue;

      const names = listOf(owners.map((owner) => owner.subgraph));
      const reason = owners.map((owner) => argumentOf(deprecationOf(owner), "reason")).find(Boolean);
      const use = parent ? `requires ${coordinate} to resolve ${dependent}` : `keys ${dependent} on ${coordinate}`;
      yield {
        coordinate,
        subgraphs: [subgraph],
        detail: dependent,
        message: `${subgraph} ${use}, but ${names} deprecated that field${reason ? `: ${JSON.stringify(reason)}` : "."}`,
        locations: [
          ...placeOf(index, applied, "depends on it"),
          ...owners.flatMap(({ node }) => placeOf(index, node, "deprecated here")),
        ],
        help: parent
          ? `Compute ${dependent} from another field in ${subgraph}. Until then, ${names} cannot remove ${coordinate}.`
          : `Give ${dependent} a @key in ${subgraph} that does without ${coordinate}, and drop this one. Until then, ${names} cannot remove the field.`,
      } satisfies Remark;
    }
  }
}

export const dependencyOnDeprecatedField: LintRule = {
  code: "DEPENDENCY_ON_DEPRECATED_FIELD",
  *check(context) {
    const deprecated = deprecatedFieldsOf(context);
    for (const element of context.elements) {
      if (!("directives" in element.node && element.node.directives?.length)) continue;
      // Two keys of one type may share the field.
      const remarks = [...dependenciesOf(context, element, deprecated)];
      yield* remarks.filter((remark, at) => remarks.findIndex((each) => each.coordinate === remark.coordinate) === at);
    }
  },
};
