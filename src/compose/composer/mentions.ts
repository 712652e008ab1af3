import { type ASTNode, Kind, visit } from "graphql";
import { partsOf } from "../sdl/parts.js";

/** Every word in the arguments of applied directives. That covers each field set, whatever its directive is called. */
export function wordsInDirectives(nodes: readonly ASTNode[]): Set<string> {
  const words = new Set<string>();
  const add = (text: string) => {
    for (const word of text.match(/\w+/g) ?? []) words.add(word);
  };
  const collect = (node: ASTNode): void => {
    if ("fields" in node) node.fields?.forEach(collect);
    if (node.kind === Kind.FIELD_DEFINITION) node.arguments?.forEach(collect);
    for (const directive of "directives" in node ? (node.directives ?? []) : []) {
      if (directive.name.value === "deprecated") continue;
      for (const { value } of directive.arguments ?? []) {
        if (value.kind === Kind.STRING || value.kind === Kind.ENUM) add(value.value);
        else visit(value, { StringValue: (text) => add(text.value), EnumValue: (name) => add(name.value) });
      }
    }
  };
  nodes.forEach(collect);
  return words;
}

/** The names of the types that a definition refers to. */
export function typesIn(node: ASTNode): string[] {
  return node.kind === Kind.NAMED_TYPE ? [node.name.value] : partsOf(node).flatMap(typesIn);
}
