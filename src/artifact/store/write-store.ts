import { access, mkdir, open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Outcome } from "../../diagnostics/diagnostic.js";
import { refuse, systemCodeOf } from "../../diagnostics/problem.js";
import { displayPath } from "../../diagnostics/source.js";
import { causeOfUnwritable } from "../atomic-write.js";
import { isUrl, nameOf } from "../files.js";
import { type Lock, lockStore } from "./lock.js";

const ATTEMPTS = 3;

/** Each change takes effect in one step, and is on disk before the next starts. Paths are relative to the store. */
export interface StoreWriter {
  write(path: string, content: string): Promise<void>;
  remove(path: string): Promise<void>;
}

async function syncFolder(folder: string): Promise<void> {
  // Windows, and some network file systems, cannot do this.
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

function writerOf(store: string, lock: Lock): StoreWriter {
  let count = 0;
  const scratch = () => join(lock.folder, `${count++}`);
  return {
    async write(path, content) {
      const [draft, target] = [scratch(), join(store, path)];
      const file = await open(draft, "wx");
      try {
        await file.writeFile(content);
        await file.sync();
      } finally {
        await file.close();
      }
      await mkdir(dirname(target), { recursive: true });
      await rename(draft, target);
      await syncFolder(dirname(target));
    },
    remove: (path) => rename(join(store, path), scratch()),
  };
}

/** Runs a change as the store's only writer. One that loses the lock runs again, so it must read what it builds on. */
export async function changeStore<Value>(
  store: string,
  change: (writer: StoreWriter) => Promise<Outcome<Value>>,
): Promise<Outcome<Value>> {
  if (isUrl(store)) {
    return refuse("USAGE", `${nameOf(store)} is an address, and only a store in a folder can be changed.`, {
      help: "Copy the store to a folder, run the command on that, and copy it back.",
    });
  }
  for (let attempt = 1; ; attempt += 1) {
    let lock: Lock | undefined;
    try {
      lock = await lockStore(store);
      return await change(writerOf(store, lock));
    } catch (error) {
      if (!systemCodeOf(error)) throw error;
      const wasEvicted =
        lock !== undefined &&
        (await access(lock.folder).then(
          () => false,
          () => true,
        ));
      if (wasEvicted && attempt < ATTEMPTS) continue;
      const cause = wasEvicted ? "other writers kept taking its lock" : causeOfUnwritable(error);
      return refuse("FILE_UNWRITABLE", `The store ${displayPath(store)} cannot be written: ${cause}.`, {
        help: "Mend that, and run the command again. No channel has moved.",
      });
    } finally {
      await lock?.release();
    }
  }
}
