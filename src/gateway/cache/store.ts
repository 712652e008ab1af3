import type { Tag } from "./tags.js";

export interface Entry {
  readonly body: Buffer;
  /** What each feature had gathered for the response's headers. */
  readonly gathered: readonly string[];
  /** By `Date.now()`. */
  readonly storedAt: number;
}

/** A point in a store's history. Its clock counts invalidations, and a new epoch voids all that came before. */
export interface Moment {
  readonly epoch: string;
  readonly clock: number;
}

export interface Terms {
  readonly ttlMs: number;
  readonly tags: readonly Tag[];
  /** From before the fetch began. */
  readonly since: Moment;
}

/**
 * An invalidation deletes nothing: it stamps its tags with the clock. An entry is good while none of its tags has a
 * stamp later than the start of its fetch, which also covers a fetch that was in flight. No method rejects.
 */
export interface Store {
  /** Undefined while the store is down. */
  read(key: string): Promise<{ readonly entry: Entry | undefined; readonly now: Moment } | undefined>;
  write(key: string, entry: Entry, terms: Terms): Promise<void>;
  /** Resolves with whether it holds for every process that shares the cache. */
  invalidate(tags: readonly Tag[]): Promise<boolean>;
  /** Follows another worker's invalidation, in a store that is not shared. */
  forget?(tags: readonly Tag[]): void;
  close?(): void;
}
