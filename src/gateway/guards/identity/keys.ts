import type { KeyObject } from "node:crypto";
import type { CryptoKey, JWSHeaderParameters } from "jose";
import type { Soon } from "../../pipeline/feature.js";

/** The keys that are trusted at one time. Any change of keys makes a new one. */
export type KeySet = (header: JWSHeaderParameters) => Soon<readonly (KeyObject | CryptoKey)[]>;

export interface KeySource {
  /** All that keys of this kind can verify. */
  readonly algorithms: readonly string[];
  /** Undefined until keys have been fetched for the first time. */
  readonly current: KeySet | undefined;
  /** Looks for newer keys, unless it did so a moment ago. It never rejects. */
  refresh?(): Promise<void>;
  stop?(): void;
}
