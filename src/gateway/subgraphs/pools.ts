import { Pool } from "undici";

/** One connection pool for each origin, shared by every version that uses it. */
export class Pools {
  readonly #byOrigin = new Map<string, { pool: Pool; users: number }>();

  acquire(origin: string): Pool {
    // Each exchange has one timer for the whole request, in place of undici's timers for its parts.
    const entry = this.#byOrigin.get(origin) ?? {
      pool: new Pool(origin, { headersTimeout: 0, bodyTimeout: 0 }),
      users: 0,
    };
    this.#byOrigin.set(origin, entry);
    entry.users += 1;
    return entry.pool;
  }

  /** Closes the origin's connections when its last user is done. */
  release(origin: string): void {
    const entry = this.#byOrigin.get(origin);
    if (!entry || --entry.users > 0) return;
    this.#byOrigin.delete(origin);
    void entry.pool.destroy();
  }

  async destroy(): Promise<void> {
    const entries = [...this.#byOrigin.values()];
    this.#byOrigin.clear();
    await Promise.all(entries.map(({ pool }) => pool.destroy()));
  }
}
