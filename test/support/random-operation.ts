import {
  doTypesOverlap,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isSpecifiedDirective,
} from "graphql";

/** A seeded source of choices, for generators that depend on a schema. */
export function randomSource(seed: number) {
  let state = seed >>> 0;
  const below = (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  return { below, chance: (odds: number) => below(1000) < odds * 1000, pick: (items) => items[below(items.length)] };
}

const literals = { Int: "1", Float: "1.5", Boolean: "true" };

/** A query with fragments, literals, nulls, variables and directives. Every field has an alias of its own. */
export function randomQuery(schema, { below, chance, pick }) {
  const variables: string[] = [];
  let aliases = 0;

  function value(type, depth, mayBeNull = true) {
    if (chance(0.25))
      return `$v${variables.push(`$v${variables.length + 1}: ${type}${mayBeNull || isNonNullType(type) ? "" : "!"}`)}`;
    if (!isNonNullType(type) && mayBeNull && (depth > 3 || chance(0.2))) return "null";
    const inner = isNonNullType(type) ? type.ofType : type;
    if (isListType(inner)) return `[${value(inner.ofType, depth + 1)}]`;
    if (isEnumType(inner)) return pick(inner.getValues()).name;
    if (!isInputObjectType(inner)) return literals[inner.name] ?? '"text"';
    const fields = Object.values(inner.getFields());
    if (!inner.isOneOf) return `{ ${inputs(fields, depth + 1)} }`;
    const only = pick(fields);
    return `{ ${only.name}: ${value(only.type, depth + 1, false)} }`;
  }
  const inputs = (all, depth) =>
    all
      .filter((input) => isRequiredArgument(input) || chance(0.5))
      .map(({ name, type }) => `${name}: ${value(type, depth)}`)
      .join(" ");
  const call = ({ name, args }) => `${name}(${inputs(args, 0)})`.replace("()", "");

  function selection(type, depth) {
    const fields = "getFields" in type ? Object.values(type.getFields()) : [];
    const directives = schema
      .getDirectives()
      .filter((each) => !isSpecifiedDirective(each) && each.locations.includes("FIELD"));
    const parts = Array.from({ length: 1 + below(3) }, () => {
      if (depth < 3 && chance(isAbstractType(type) ? 0.7 : 0.2)) {
        const composites = Object.values(schema.getTypeMap()).filter(isCompositeType);
        const condition = pick(composites.filter((other) => other === type || doTypesOverlap(schema, type, other)));
        return `... on ${condition} ${selection(condition, depth + 1)}`;
      }
      const field = pick(fields.filter(({ type }) => depth < 3 || isLeafType(getNamedType(type))));
      if (!field) return "__typename";
      const directive = directives.length > 0 && chance(0.2) ? ` @${call(pick(directives))}` : "";
      const named = getNamedType(field.type);
      return `a${aliases++}: ${call(field)}${directive} ${isLeafType(named) ? "" : selection(named, depth + 1)}`;
    });
    return `{ ${parts.join(" ")} }`;
  }

  const body = selection(schema.getQueryType(), 0);
  return `query ${variables.length > 0 ? `(${variables.join(", ")})` : ""} ${body}`;
}
