import { type DirectiveNode, Kind } from "graphql";
import { isField, type Selections } from "./select.js";

/** Each deferred fragment can cost requests of its own. Further ones come with what surrounds them. */
const MAX_DEFERRALS = 64;

export interface Numbered {
  readonly root: Selections;
  /** By a deferred fragment's number: that of the one around it. */
  readonly parents: readonly (number | undefined)[];
}

/** Numbers each place of a deferred fragment. A mutation's own fields run in order, so they are never deferred. */
export function numberDeferrals(root: Selections, isMutation: boolean): Numbered {
  const parents: (number | undefined)[] = [];
  const walk = (selections: Selections, parent: number | undefined, mayDefer: boolean): Selections =>
    selections.map((selected) => {
      if (isField(selected))
        return { ...selected, selections: selected.selections && walk(selected.selections, parent, true) };
      const isDeferred = selected.defer !== undefined && mayDefer && parents.length < MAX_DEFERRALS;
      const part = isDeferred ? parents.push(parent) - 1 : undefined;
      return { ...selected, part, selections: walk(selected.selections, part ?? parent, mayDefer) };
    });
  return { root: walk(root, undefined, !isMutation), parents };
}

const deferDirective = (part: number): DirectiveNode => ({
  kind: Kind.DIRECTIVE,
  name: { kind: Kind.NAME, value: "defer" },
  arguments: [
    { kind: Kind.ARGUMENT, name: { kind: Kind.NAME, value: "label" }, value: { kind: Kind.STRING, value: `${part}` } },
  ],
});

/** Gives each deferred fragment the directive that the planner reads, with its number as the label. */
export function labelled(selections: Selections): Selections {
  return selections.map((selected) => {
    if (isField(selected)) return { ...selected, selections: selected.selections && labelled(selected.selections) };
    const own = selected.part === undefined ? [] : [deferDirective(selected.part)];
    return { ...selected, directives: [...own, ...selected.directives], selections: labelled(selected.selections) };
  });
}

/** Without the deferred fragments other than these. */
export function limitedTo(selections: Selections, parts: readonly number[]): Selections {
  return selections.flatMap((selected): Selections => {
    if (isField(selected))
      return [{ ...selected, selections: selected.selections && limitedTo(selected.selections, parts) }];
    if (selected.part !== undefined && !parts.includes(selected.part)) return [];
    return [{ ...selected, selections: limitedTo(selected.selections, parts) }];
  });
}
