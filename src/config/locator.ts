import type { Location } from "../diagnostics/diagnostic.js";
import { locate, type SourceText } from "../diagnostics/source.js";
import type { Span } from "./config-node.js";
import { maskSecrets } from "./secrets.js";

/** Turns a span of a config file into a location whose excerpt holds no secret. */
export type Locator = (span: Span) => Location;

export function locatorFor(source: SourceText): Locator {
  let masked: SourceText | undefined;
  return ({ offset, length }) => {
    masked ??= { ...source, text: maskSecrets(source.text) };
    return locate(masked, offset, length);
  };
}

/** Ends an excerpt after its key. Nobody can tell whether the value of a misspelt key is a secret. */
export function withoutValue(location: Location): Location {
  if (!location.excerpt) return location;
  const { text, start, length } = location.excerpt;
  const end = start + length + 1;
  const shown = text.slice(end).trim() === "" ? text : `${text.slice(0, end)} …`;
  return { ...location, excerpt: { text: shown, start, length } };
}
