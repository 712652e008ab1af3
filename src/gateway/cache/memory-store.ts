import { LRUCache } from "lru-cache";
import type { Siblings } from "../cluster/siblings.js";
import type { Entry, Store, Terms } from "./store.js";
import { TAG_COUNT, type Tag } from "./tags.js";

const OVERHEAD_BYTES = 500;

export function memoryStore(maxBytes: number, siblings: Siblings | undefined): Store {
  const entries = new LRUCache<string, Entry & Terms>({
    maxSize: maxBytes,
    sizeCalculation: ({ body, tags, gathered }) =>
      body.length + 8 * tags.length + 2 * gathered.join().length + OVERHEAD_BYTES,
  });
  const stamps = new Float64Array(TAG_COUNT);
  let clock = 0;

  const isGood = ({ tags, since }: Terms) =>
    since.clock === clock || tags.every((tag) => (stamps[tag] ?? 0) <= since.clock);

  function forget(tags: readonly Tag[]): void {
    clock += 1;
    for (const tag of tags) stamps[tag] = clock;
  }

  return {
    async read(key) {
      const found = entries.get(key);
      const entry = found && isGood(found) ? found : undefined;
      if (found && !entry) entries.delete(key);
      return { entry, now: { epoch: "", clock } };
    },
    async write(key, entry, terms) {
      if (!isGood(terms)) return;
      // A slice would keep the whole of a larger buffer alive, uncounted.
      const body = Buffer.allocUnsafeSlow(entry.body.length);
      entry.body.copy(body);
      entries.set(key, { ...entry, ...terms, body }, { ttl: terms.ttlMs });
    },
    async invalidate(tags) {
      if (siblings) return siblings.forget(tags);
      forget(tags);
      return true;
    },
    forget,
  };
}
