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
export function hideValues(text: string): string {
  return text.replace(
    /((?:^|[{,])[ \t-]{0,200}["']?[\w-]{1,100}["']?:(?=\s|$))|[^,{]+/g,
    (all, key) => key ?? hide(all),
  );
}

/** The lines below a secret key, and how to hide them. */
interface Block {
  readonly indent: number;
  readonly mask: (text: string) => string;
  /** The key has nothing after it, so it may be a section, like a subgraph called `tokens`, whose keys are safe. */
  readonly mayBeSection: boolean;
}

function continues(block: Block, line: string): boolean {
  if (block.mayBeSection && /^\s*[\w-]+:(\s|$)/.test(line)) return false;
  // A list may stand at its key's own indentation, and a tab makes the indentation unknown.
  return line.search(/[^\s-]|$/) > block.indent || /^ *(\t|#|$)/.test(line);
}

/**
 * A config file's text with stars for whatever may be a secret, one character for one, so that positions hold. It
 * reads lines rather than a parsed tree, because syntax errors need code frames too.
 */
export function maskSecrets(text: string): string {
  let block: Block | undefined;
  // Under `adapt.entities`, a key is a list of fields.
  const hasEntities = /\badapt["']?\s*:/.test(text) && /\bentities["']?\s*:/.test(text);
  const lines = text.split("\n").map((line) => {
    if (block && continues(block, line)) return block.mask(line);
    block = undefined;
    for (const { 0: all, 1: key = "", index } of line.matchAll(KEY)) {
      const holdsHeaders = HEADERS_KEY.test(key);
      if (!holdsHeaders && (!SECRET_KEY.test(key) || (hasEntities && key === "key"))) continue;
      const value = line.slice(index + all.length);
      const mask = holdsHeaders ? hideValues : hide;
      block = { indent: line.search(/[^\s-]/), mask, mayBeSection: !holdsHeaders && /^\s*(#|$)/.test(value) };
      return hideInline(line.slice(0, index + all.length)) + mask(value);
    }
    return hideInline(line);
  });
  return lines.join("\n");
}
