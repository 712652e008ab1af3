import { LRUCache } from "lru-cache";

export interface Sized {
  readonly bytes: number;
  /** It is given to those who wait for it now, and not kept. */
  readonly isPassing?: boolean;
}

/** A cache that is bounded in bytes, and makes a value once however many ask for it together. */
export class ByteCache<Value extends Sized> {
  readonly #made: LRUCache<string, Value>;
  readonly #making = new Map<string, Promise<Value>>();

  constructor(maxBytes: number) {
    this.#made = new LRUCache({ maxSize: maxBytes, sizeCalculation: ({ bytes }, key) => bytes + 2 * key.length + 200 });
  }

  get(key: string): Value | undefined {
    return this.#made.get(key);
  }

  values(): Value[] {
    return [...this.#made.values()];
  }

  make(key: string, maker: () => Promise<Value>): Promise<Value> {
    let making = this.#making.get(key);
    if (!making) {
      making = maker()
        .then((value) => {
          if (!value.isPassing) this.#made.set(key, value);
          return value;
        })
        .finally(() => this.#making.delete(key));
      this.#making.set(key, making);
    }
    return making;
  }
}
