import type { Location } from "../diagnostics/diagnostic.js";
import { locate, type SourceText } from "../diagnostics/source.js";
import type { Span } from "./config-node.js";
import { hideValues, maskSecrets } from "./secrets.js";

/** Turns a span of a config file into a location whose excerpt holds no secret. */
export type Locator = (span: Span) => Location;

export function locatorFor(source: SourceText): Locator {
  let masked: SourceText | undefined;
  return ({ offset, length }) => {
    masked ??= { ...source, text: maskSecrets(source.text) };
    return locate(masked, offset, length);
  };
}

/** Leaves only keys in the excerpt of a key. Nobody can tell whether the value of a misspelt key is a secret. */
export function withoutValue(location: Location): Location {
  if (!location.excerpt) return location;
  const { text, start, length } = location.excerpt;
  const end = start + length + 1;
  const shown = hideValues(text.slice(0, start)) + text.slice(start, end) + (text.slice(end).trim() === "" ? "" : " …");
  return { ...location, excerpt: { text: shown, start, length } };
}
