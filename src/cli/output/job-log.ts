// A CI runner reads a job's output for commands: GitHub's for `::` at the start of a line and `##[` anywhere, and
// others for `##vso[` or `##teamcity[`. Invisible characters count for nothing here, as in a comparison by locale.
const LINE_COMMAND = /^(?=(?:[^\S\n]|[\p{DI}\p{Cf}\p{M}])*:[\p{DI}\p{Cf}\p{M}]*:)([^:]*)/gmu;
const INLINE_COMMAND = /#[\p{DI}\p{Cf}\p{M}]*#[\w\p{DI}\p{Cf}\p{M}]*(?=\[)/gu;

/** Puts a backslash into whatever a runner would take for a command. It is always on, since logs get replayed. */
export function withoutCommands(text: string): string {
  return text.replace(LINE_COMMAND, "$1\\").replace(INLINE_COMMAND, "$&\\");
}

function escapeUnits(text: string): string {
  return text.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** One line of JSON that keeps every value exact, yet holds no command and nothing that a terminal acts on. */
export function jsonLine(value: unknown): string {
  const text = JSON.stringify(value)
    .replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, escapeUnits)
    .replace(INLINE_COMMAND, (command) => command.replaceAll("#", escapeUnits));
  return `${text}\n`;
}
