const SECRET_KEY = /secret|token|passw|credential|authorization|cookie|signature|(?:^|[_-]|api)key$/i;
const HEADERS_KEY = /headers?$/i;

/** `name: value`, in block or flow style. It also finds keys in text that does not parse. */
const KEY = /(?<![\w$./-])["']?([\w-]{1,100})["']?[ \t]*:(?!\/\/)/g;

/** Stars in place of all but white space, quotes and the names of references, which tell nothing. */
function hide(text: string): string {
  return text.replace(/(\$\{(?:env\.|file\.)?[\w./-]{1,200}(?:\}|:-))|[^\s"'{}[\],]/g, (_all, kept) => kept ?? "*");
}

/** Hides credentials and query strings in addresses, and tokens that follow the name of their scheme. */
function hideInline(line: string): string {
  return line
    .replace(/(:\/\/)(\S{1,2000})(?=@)/g, (_all, lead, secret) => lead + hide(secret))
    .replace(/(\s["']?[\w.-]{1,100}:)(?!\/\/)(\S{1,2000})(?=@[\w.-])/g, (_all, lead, secret) => lead + hide(secret))
    .replace(/(\?[\w.%-]{1,100}=)(\S+)/g, (_all, lead, secret) => lead + hide(secret))
    .replace(/\b((?:Bearer|Basic) +)(\S+)/g, (_all, lead, secret) => lead + hide(secret));
}

/** Hides the values in a run of `name: value` pairs. */
function hideValues(text: string): string {
  return text.replace(
    /((?:^|[{,])[ \t-]{0,200}["']?[\w-]{1,100}["']?:(?=\s|$))|[^,{]+/g,
    (all, key) => key ?? hide(all),
  );
}

/**
 * A config file's text with stars for whatever may be a secret, one character for one, so that positions hold. It
 * reads lines rather than a parsed tree, because syntax errors need code frames too.
 */
export function maskSecrets(text: string): string {
  let block: { readonly indent: number; readonly mask: (line: string) => string } | undefined;
  const lines = text.split("\n").map((line) => {
    const indent = line.search(/\S/);
    if (block && (indent === -1 || indent > block.indent || /^\s*\t/.test(line))) return block.mask(line);
    block = undefined;
    for (const { 0: all, 1: key = "", index } of line.matchAll(KEY)) {
      const value = line.slice(index + all.length);
      if (!HEADERS_KEY.test(key) && !SECRET_KEY.test(key)) continue;
      // A section with such a name, like a subgraph called `tokens`, holds keys that are safe to show.
      const mask = HEADERS_KEY.test(key) || value.trim() === "" ? hideValues : hide;
      block = { indent, mask };
      return hideInline(line.slice(0, index + all.length)) + mask(value);
    }
    return hideInline(line);
  });
  return lines.join("\n");
}
