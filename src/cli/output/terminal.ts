const styles = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof styles;
export type Paint = (style: Style, text: string) => string;

export const unpainted: Paint = (_style, text) => text;

/** Colours text only on a terminal, and never under `NO_COLOR`. */
export function paintFor(stream: { readonly isTTY?: boolean }, env: NodeJS.ProcessEnv): Paint {
  if (!stream.isTTY || env.NO_COLOR || env.TERM === "dumb") return unpainted;
  return (style, text) => `\u001b[${styles[style]}m${text}\u001b[0m`;
}

/** Replaces what could move the cursor or reorder a line, one character for one, so that carets stay aligned. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}

/** Text that must not start a line of its own, such as a name. */
export function printableLine(text: string): string {
  return printable(text).replace(/\s+/g, (space) => (space.includes("\n") ? " " : space));
}

/** At most `limit` UTF-16 units, with a mark where text was cut. */
export function clip(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit - 1).replace(/\p{Cs}$/u, "")}…`;
}
