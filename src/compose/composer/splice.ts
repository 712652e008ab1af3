import { isTypeDefinitionNode, parse } from "graphql";
import { localEdit } from "./local-edit.js";
import type { ComposerInput, Finding } from "./run-composer.js";
import { sliceOf } from "./slice.js";

/** Subgraphs that merged without an error, and what they gave. */
export interface Composition {
  readonly inputs: readonly ComposerInput[];
  readonly supergraphSdl: string;
  readonly hints: readonly Finding[];
  readonly typeOrder: readonly string[];
}

type Merge = (inputs: readonly ComposerInput[]) => Composition | undefined;

function textsOf({ supergraphSdl }: Composition): Map<string, string> {
  const types = parse(supergraphSdl).definitions.filter(isTypeDefinitionNode);
  return new Map(types.map(({ name, loc }) => [name.value, supergraphSdl.slice(loc?.start, loc?.end)]));
}

const hintsOf = ({ hints }: Composition) => JSON.stringify(hints.map(({ code, message }) => [code, message]));
const ownersIn = (text: string) => text.match(/@join__type\(.*/g)?.join();

/** Swaps a definition that stands exactly once, as a whole, and with no description of its own before it. */
function swap(sdl: string, before: string, after: string): string | undefined {
  const padded = `${sdl}\n\n`;
  const [head, tail, ...more] = padded.split(`\n\n${before}\n\n`);
  return tail === undefined || more.length > 0 ? undefined : `${head}\n\n${after}\n\n${tail}`.slice(0, -2);
}

function respell(
  last: Composition,
  inputs: readonly ComposerInput[],
  touched: ReadonlySet<string>,
  merge: Merge,
): string | undefined {
  if (touched.size === 0) return last.supergraphSdl;
  const before = merge(sliceOf(last.inputs, touched));
  const after = before && merge(sliceOf(inputs, touched));
  if (!before || !after || hintsOf(before) !== hintsOf(after)) return undefined;

  const [oldTexts, newTexts] = [textsOf(before), textsOf(after)];
  let sdl: string | undefined = last.supergraphSdl;
  for (const name of new Set([...touched, ...oldTexts.keys(), ...newTexts.keys()])) {
    const [oldText, newText] = [oldTexts.get(name), newTexts.get(name)];
    if (sdl === undefined || oldText === undefined || newText === undefined) return undefined;
    if (touched.has(name) && ownersIn(oldText) === ownersIn(newText)) sdl = swap(sdl, oldText, newText);
    else if (oldText !== newText) return undefined;
  }
  return sdl;
}

/**
 * What merging would give after a local edit, from merging only the touched types, before and after it. Gives nothing
 * unless the types came out before as the last supergraph has them, and the edit changed no hint and no other type.
 */
export function splice(last: Composition, inputs: readonly ComposerInput[], merge: Merge): Composition | undefined {
  const edit = localEdit(last.inputs, inputs);
  if (!edit) return undefined;
  const hints: Finding[] = [];
  for (const hint of last.hints) {
    const nodes = hint.nodes.flatMap((node) => edit.follow(node) ?? []);
    if (nodes.length < hint.nodes.length) return undefined;
    hints.push({ ...hint, nodes });
  }
  const supergraphSdl = respell(last, inputs, edit.touched, merge);
  return supergraphSdl === undefined ? undefined : { inputs, supergraphSdl, hints, typeOrder: last.typeOrder };
}
