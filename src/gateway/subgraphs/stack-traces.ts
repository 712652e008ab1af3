/** Deeper parts of an error's `extensions` are dropped, so that no answer can exhaust the stack. */
const MAX_DEPTH = 32;

const TRACE_KEY =
  /^((remote|inner|exception|error)?(stack(trace(string)?|frames)?|traceback|backtrace)|debug(message|info))$/;
const SOURCE_FILE = /\.([cm]?[jt]sx?|php|py|rb|go|rs|java|kt|scala|cs|exs?)$/;
const PLACE_KEY = /^(file(name)?|line(no|number)?|column(number)?)$/;

/** Where a trace begins in a text. Repeats are bounded, so that a search takes time linear in the text. */
const TRACE_START = new RegExp(
  [
    // JavaScript, the JVM and .NET: a frame on a line of its own, or run into the text.
    /^[ \t]{1,20}at (?:async |new )?[^\s(]{1,300}(?: \[as \S{1,100}\])? ?\(.{0,500}\)/,
    /(?:^|\s)at (?:async |new )?[^\s(]{1,300} ?\([^\s()]{1,300}\.[a-z]{1,6}:\d+(?::\d+)?\)/,
    /(?:^|\s)at (?:async )?(?:file:|node:|\/|[A-Z]:\\)\S{1,300}:\d+:\d+/,
    /(?:^|\s)at [\w.<>`+]{1,300}\([^()\n]{0,300}\) in .{1,300}:line \d/,
    // Python
    /Traceback \(most recent call last\):|^[ \t]{0,20}File ".{1,300}", line \d/,
    // PHP
    /(?: in \S{1,300}\.php:\d+\s{1,4})?Stack trace:\s|^#\d{1,4} \S{1,300}\.php\(\d+\)/,
    // Ruby
    /^[ \t]{0,20}(?:from )?\S{1,300}\.rb:\d+:in /,
    // Go
    /goroutine \d+ \[[^\]\n]{1,50}\]:|^(?:\S{1,300}\n)?\t\S{1,300}\.go:\d/,
    // Rust
    /[Ss]tack backtrace:/,
    // Elixir
    /^[ \t]{0,20}(?:\([^()\n]{1,100}\) )?\S{1,300}\.(?:exs?|erl):\d+: /,
  ]
    .map(({ source }) => source)
    .join("|"),
  "m",
);

/** The text up to its stack trace. */
export function textBeforeTrace(text: string): string {
  const start = text.search(TRACE_START);
  return start === -1 ? text : text.slice(0, start).trimEnd();
}

const isOnlyTrace = (value: unknown) => typeof value === "string" && value !== "" && textBeforeTrace(value) === "";
const plain = (key: string) => key.toLowerCase().replace(/[_ -]/g, "");

function isTrace(key: string, value: unknown): boolean {
  if (TRACE_KEY.test(key) || isOnlyTrace(value)) return true;
  // Some servers put frames under `trace`, and others the id of a distributed trace.
  return key === "trace" && (Array.isArray(value) || (typeof value === "string" && value.includes("\n")));
}

function keptEntries(object: object): [string, unknown][] {
  const entries = Object.entries(object);
  // A file and a line may also point into what the client uploaded.
  const namesSource = entries.some(
    ([key, value]) => PLACE_KEY.test(plain(key)) && typeof value === "string" && SOURCE_FILE.test(value),
  );
  return entries.filter(([key, value]) => !isTrace(plain(key), value) && !(namesSource && PLACE_KEY.test(plain(key))));
}

/** An error's `extensions` without the traces in it, however its server spells them. */
export function withoutStackTraces(value: unknown, depth = 0, name = ""): unknown {
  if (typeof value === "string") return textBeforeTrace(value);
  if (typeof value !== "object" || value === null) return value;
  if (depth === MAX_DEPTH) return null;
  if (Array.isArray(value)) {
    const start = value.findIndex(isOnlyTrace);
    return (start === -1 ? value : value.slice(0, start)).map((item) => withoutStackTraces(item, depth + 1));
  }
  // Beside its trace, Ariadne lists the local variables of the last frame.
  const hasLocals = name === "exception" && "stacktrace" in value;
  const kept = keptEntries(value).filter(([key]) => !(hasLocals && key === "context"));
  return Object.fromEntries(kept.map(([key, inner]) => [key, withoutStackTraces(inner, depth + 1, key)]));
}
