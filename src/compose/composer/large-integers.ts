import { type DocumentNode, visit } from "graphql";

export interface IntegerShield {
  /** The same for two shields that hide alike. */
  readonly key: string;
  /** Swaps each integer that a double cannot hold for a stand-in that it can. */
  hide(document: DocumentNode): DocumentNode;
  /** Puts the real digits back in what the composer printed. */
  restore(text: string): string;
}

const longDigits = /\d{16,}/g;

/** The composer reads every number as a double, which would round a default such as 9007199254740993. */
export function shieldLargeIntegers(sdls: readonly string[]): IntegerShield {
  const written = new Set(sdls.flatMap((sdl) => sdl.match(longDigits) ?? []));
  const standIns = new Map<string, string>();
  let next = Number.MAX_SAFE_INTEGER;
  for (const digits of [...written].filter((digits) => !Number.isSafeInteger(Number(digits)))) {
    while (written.has(`${next}`)) next -= 1;
    standIns.set(digits, `${next--}`);
  }
  if (standIns.size === 0) return { key: "", hide: (document) => document, restore: (text) => text };

  const originals = new Map([...standIns].map(([digits, standIn]) => [standIn, digits]));
  const swap = (text: string, table: Map<string, string>) =>
    text.replace(longDigits, (digits) => table.get(digits) ?? digits);
  return {
    key: [...standIns].join(),
    hide: (document) =>
      visit(document, { IntValue: { leave: (node) => ({ ...node, value: swap(node.value, standIns) }) } }),
    restore: (text) => swap(text, originals),
  };
}
