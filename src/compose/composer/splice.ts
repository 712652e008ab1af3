import { isTypeDefinitionNode, parse } from "graphql";
import { isRootName, rootRenames } from "../sdl/roots.js";
import { fieldsOf, isType, type LocalEdit, localEdit } from "./local-edit.js";
import type { ComposerInput, Finding } from "./run-composer.js";
import { ANCHOR_FIELD, anchorFor, sliceOf } from "./slice.js";

/** Subgraphs that merged without an error, and what they gave. */
export interface Composition {
  readonly inputs: readonly ComposerInput[];
  readonly supergraphSdl: string;
  readonly hints: readonly Finding[];
  readonly typeOrder: readonly string[];
}

type Merge = (inputs: readonly ComposerInput[]) => Composition | undefined;

/** Merging a slice twice costs more than it saves once the slice spans this many subgraphs. */
const MAX_SLICE = 50;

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

/** Merges the touched types before and after the edit. Gives nothing when either fails, or their hints differ. */
function mergeBoth(
  versions: readonly (readonly ComposerInput[])[],
  touched: ReadonlySet<string>,
  anchors: readonly ComposerInput[],
  merge: Merge,
): [Map<string, string>, Map<string, string>] | undefined {
  const [oldSlice = [], newSlice = []] = versions.map((inputs) => [...anchors, ...sliceOf(inputs, touched)]);
  const before = oldSlice.length < MAX_SLICE ? merge(oldSlice) : undefined;
  const after = before && merge(newSlice);
  return before && after && hintsOf(before) === hintsOf(after) ? [textsOf(before), textsOf(after)] : undefined;
}

function rootFieldsOf({ document }: ComposerInput, root: string): string[] {
  const roots = rootRenames(document);
  const sides = document.definitions
    .filter(isType)
    .filter(({ name }) => (roots.get(name.value) ?? name.value) === root);
  return sides.flatMap(fieldsOf).map(({ name }) => name.value);
}

/** Nearly every subgraph has a root type, so only the editor's own run of fields is merged, if it shares none of them. */
function respellRoot(
  last: Composition,
  inputs: readonly ComposerInput[],
  edit: LocalEdit,
  merge: Merge,
): string | undefined {
  const [root = ""] = edit.touched;
  if (edit.touched.size > 1 || edit.editors.size > 1 || !isRootName(root)) return undefined;
  const isEditor = ({ name }: ComposerInput) => edit.editors.has(name);
  const versions = [last.inputs.filter(isEditor), inputs.filter(isEditor)];
  const own = new Set(versions.flat().flatMap((input) => rootFieldsOf(input, root)));
  if (inputs.some((input) => !isEditor(input) && rootFieldsOf(input, root).some((name) => own.has(name))))
    return undefined;

  const parts = new RegExp(`^(.*\\n\\{\\n  ${ANCHOR_FIELD}: [^\\n]*)(\\n.+\\n)\\}$`, "s");
  const texts = mergeBoth(versions, edit.touched, [anchorFor([root])], merge) ?? [];
  const [before, after] = texts.map((types) => parts.exec(types.get(root) ?? ""));
  const whole = textsOf(last).get(root);
  if (!before?.[2] || !after?.[2] || before[1] !== after[1] || !whole) return undefined;
  const [head = "", tail, ...more] = whole.split(before[2]);
  // The first field of a type is printed differently, and a match below a description is not the whole of a field.
  if (tail === undefined || more.length > 0 || /[{"]$/.test(head)) return undefined;
  return swap(last.supergraphSdl, whole, head + after[2] + tail);
}

function respellTypes(
  last: Composition,
  inputs: readonly ComposerInput[],
  { touched }: LocalEdit,
  merge: Merge,
): string | undefined {
  const texts = mergeBoth([last.inputs, inputs], touched, touched.has("Query") ? [] : [anchorFor([])], merge);
  if (!texts) return undefined;

  const [oldTexts, newTexts] = texts;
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
  const supergraphSdl =
    edit.touched.size === 0
      ? last.supergraphSdl
      : (respellRoot(last, inputs, edit, merge) ?? respellTypes(last, inputs, edit, merge));
  return supergraphSdl === undefined ? undefined : { inputs, supergraphSdl, hints, typeOrder: last.typeOrder };
}
