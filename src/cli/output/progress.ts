const QUIET_MS = 1000;
const REDRAW_MS = 250;
const CLEAR_LINE = "\r\u001b[K";

type Terminal = Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">;

/** One line on a terminal that says what a long run is doing. It writes nothing anywhere else. */
export class Progress {
  readonly #stream: Terminal | undefined;
  readonly #startedAt = performance.now();
  #timer: NodeJS.Timeout | undefined;
  #text = "";
  #isDrawn = false;

  constructor(stream: Terminal = process.stderr, env = process.env) {
    this.#stream = stream.isTTY && env.TERM !== "dumb" ? stream : undefined;
  }

  /** Work that blocks this thread lets no timer fire, so each call draws too. */
  readonly show = (phase: string): void => {
    if (!this.#stream) return;
    this.#text = `${phase.charAt(0).toUpperCase()}${phase.slice(1)}`;
    this.#timer ??= setInterval(() => this.#draw(), REDRAW_MS).unref();
    this.#draw();
  };

  /** Takes the line away, until the next `show`. */
  clear(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    if (this.#isDrawn) this.#stream?.write(CLEAR_LINE);
    this.#isDrawn = false;
  }

  #draw(): void {
    const elapsed = performance.now() - this.#startedAt;
    if (!this.#stream || elapsed < QUIET_MS) return;
    // A line that wraps cannot be cleared.
    const line = `${this.#text}… ${Math.floor(elapsed / 1000)} s`.slice(0, (this.#stream.columns || 80) - 1);
    this.#stream.write(CLEAR_LINE + line);
    this.#isDrawn = true;
  }
}

/** Runs `work`, shows the phases that it names, and leaves no trace of them. */
export async function withProgress<Result>(
  work: (onPhase: (phase: string) => void) => Promise<Result>,
): Promise<Result> {
  const progress = new Progress();
  progress.show("reading the schemas");
  try {
    return await work(progress.show);
  } finally {
    progress.clear();
  }
}
