import type { Outcome } from "../../diagnostics/diagnostic.js";
import type { SourceText } from "../../diagnostics/source.js";

/** Where an artifact comes from, and when it may have changed. */
export interface ArtifactSource {
  /** As logs show it. */
  readonly name: string;
  /** The current text, not yet verified. After a failure the loader asks again, with backoff. */
  read(): Promise<Outcome<SourceText>>;
  /** Calls back after every change; a call without one is harmless. Returns the way to stop. */
  watch(onChange: () => void): () => void;
}
