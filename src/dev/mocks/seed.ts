import { createHash } from "node:crypto";
import { isJsonObject } from "../../gateway/json.js";

const inOrder = (_: string, value: unknown) =>
  isJsonObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** A short digest that is the same in every process, whatever the order of keys in the parts. */
export function seedOf(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts, inOrder)).digest("hex").slice(0, 24);
}

/** A whole number from 0 up to, but without, `bound`. */
export function roll(seed: string, bound: number): number {
  return createHash("sha256").update(seed).digest().readUIntBE(0, 6) % bound;
}

/** Ranks by name, so subgraphs that list the same options in another order make the same choice. */
export function choose<Option extends { readonly name: string }>(
  seed: string,
  options: readonly Option[],
): Option | undefined {
  const ranked = options.map((option) => ({ option, rank: roll(`${seed}/${option.name}`, 2 ** 32) }));
  return ranked.sort((a, b) => a.rank - b.rank)[0]?.option;
}

/** The number that an identity such as "7" stands for. */
export function ordinalOf(identity: string | undefined): number | undefined {
  return identity !== undefined && /^(0|[1-9]\d{0,9})$/.test(identity) && Number(identity) < 2 ** 31
    ? Number(identity)
    : undefined;
}
