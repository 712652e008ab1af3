export interface Closable {
  close(): unknown;
}

/** Things that are opened for their first user and closed after their last, and so outlive a reload. */
export class Shared<Value extends Closable> {
  readonly #byKey = new Map<string, { readonly value: Value; users: number }>();

  acquire(key: string, open: () => Value): Value {
    const entry = this.#byKey.get(key) ?? { value: open(), users: 0 };
    this.#byKey.set(key, entry);
    entry.users += 1;
    return entry.value;
  }

  release(key: string): void {
    const entry = this.#byKey.get(key);
    if (!entry || --entry.users > 0) return;
    this.#byKey.delete(key);
    entry.value.close();
  }

  async closeAll(): Promise<void> {
    const entries = [...this.#byKey.values()];
    this.#byKey.clear();
    await Promise.all(entries.map(({ value }) => value.close()));
  }
}
