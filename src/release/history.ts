import type { Channel, HistoryEntry } from "../artifact/store/channel.js";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";

/** The current entry, then the one that each further rollback would return to. */
export function* lineOf({ history }: Channel): Iterable<HistoryEntry> {
  const unvisited = new Map(history.map((entry) => [entry.sequence, entry]));
  for (let entry = history.at(-1); entry; entry = unvisited.get(entry.previous ?? 0)) {
    unvisited.delete(entry.sequence);
    yield entry;
  }
}

/** A version may be given by its first digits or those of its digest, with or without `sha256:`. */
export function isVersion({ version, digest }: Pick<Channel, "version" | "digest">, given: string): boolean {
  const digits = given.toLowerCase().replace(/^sha256:/, "");
  return digits.length >= 4 && (version.startsWith(digits) || digest.startsWith(`sha256:${digits}`));
}

/** The entry that a rollback returns to. Without `to`, it is what served before the current version was released. */
export function rollbackTarget(channel: Channel, to: string | undefined): Outcome<HistoryEntry> {
  const line = [...lineOf(channel)];
  const help = "`graphweld versions` lists the history.";
  if (to === undefined) {
    const target = line.find(({ digest }) => digest !== channel.digest);
    return target
      ? succeed(target)
      : refuse("NOTHING_TO_ROLL_BACK_TO", `Nothing came before ${channel.version} in ${channel.name}.`, { help });
  }
  const matches = [...line, ...channel.history.toReversed()].filter((entry) => isVersion(entry, to));
  const [target] = matches;
  if (target && matches.every(({ version }) => version === target.version)) return succeed(target);
  const fault = target ? "several versions that start with" : "no version";
  return refuse(
    "NOTHING_TO_ROLL_BACK_TO",
    `The history of ${channel.name} has ${fault} ${JSON.stringify(to.slice(0, 80))}.`,
    { help },
  );
}
