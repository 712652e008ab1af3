export const plainFormats = ["text", "json"] as const;

/** Those of a command that judges a graph in CI. */
export const ciFormats = [...plainFormats, "markdown", "github", "sarif", "gitlab"] as const;

export type Format = (typeof ciFormats)[number];

export function formatNamed(name: unknown): Format | undefined {
  return ciFormats.find((format) => format === name);
}
