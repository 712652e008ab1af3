export const plainFormats = ["text", "json"] as const;

/** Those of a command that judges a graph in CI. */
export const ciFormats = [...plainFormats, "markdown", "github", "sarif", "gitlab"] as const;

export type CiFormat = (typeof ciFormats)[number];

export type Format = CiFormat | "mermaid";

export function formatNamed(name: unknown): CiFormat | undefined {
  return ciFormats.find((format) => format === name);
}
