import { type FocusEvent, type KeyboardEvent, type RefObject, useLayoutEffect, useRef } from "react";

interface GroupProps<Group> {
  readonly ref: RefObject<Group | null>;
  onFocus(event: FocusEvent): void;
  onKeyDown(event: KeyboardEvent): void;
}

function indexAfter(key: string, at: number, count: number): number | undefined {
  if (key === "ArrowDown" || key === "ArrowRight") return (at + 1) % count;
  if (key === "ArrowUp" || key === "ArrowLeft") return (at + count - 1) % count;
  if (key === "Home") return 0;
  return key === "End" ? count - 1 : undefined;
}

/** Props that make an element's buttons one tab stop, with the arrow keys, Home and End to move among them. */
export function useArrowKeys<Group extends HTMLElement>(): GroupProps<Group> {
  const ref = useRef<Group>(null);
  const last = useRef<EventTarget>(null);
  const buttons = () => [...(ref.current?.querySelectorAll("button") ?? [])];

  function placeTabStop(): void {
    const all = buttons();
    const stop = all.find((button) => button === last.current) ?? all[0];
    for (const button of all) button.tabIndex = button === stop ? 0 : -1;
  }
  useLayoutEffect(placeTabStop);

  return {
    ref,
    onFocus({ target }) {
      last.current = target;
      placeTabStop();
    },
    onKeyDown(event) {
      if (event.altKey || event.ctrlKey || event.metaKey || !(event.target instanceof HTMLButtonElement)) return;
      const all = buttons();
      const next = indexAfter(event.key, all.indexOf(event.target), all.length);
      if (next === undefined) return;
      event.preventDefault();
      all[next]?.focus();
    },
  };
}
