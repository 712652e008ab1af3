import type { Release } from "../../artifact/release.js";
import type { Outcome } from "../../diagnostics/diagnostic.js";

/** What a source holds, verified. A failure that is only `info` is a release whose files have not all arrived. */
export interface Reading {
  readonly release: Outcome<Release>;
  /** The version that a channel names, even if its artifact is refused. */
  readonly version?: string | undefined;
  /** The failure was in getting the files, and not in what they hold. */
  readonly isUnreadable?: boolean;
}

/** Where an artifact comes from, and when it may have changed. */
export interface ArtifactSource {
  /** As logs show it, without credentials. */
  readonly name: string;
  /** Gives the same object for as long as nothing changes. `afresh` takes no server's word for that. */
  read(afresh: boolean): Promise<Reading>;
  /** Calls back whenever a read is due; a call too many is harmless. Returns the way to stop. */
  watch(onDue: () => void): () => void;
}
