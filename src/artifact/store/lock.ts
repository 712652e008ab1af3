import { randomBytes } from "node:crypto";
import { mkdir, readdir, rename, rm, rmdir } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { systemCodeOf } from "../../diagnostics/problem.js";

/** A holder on another machine cannot be asked whether it lives. It is evicted after holding the lock this long. */
const PATIENCE_MS = 30_000;

const LOCK = ".lock";
const host = Buffer.from(hostname()).toString("hex").slice(0, 80);

/**
 * The lock is a folder with one folder in it, named after the holder. The holder writes each file there and then renames
 * it into place. Evicting a holder moves its folder away, so even one that is still running can change nothing more.
 */
export interface Lock {
  /** Where to write files before they are renamed into the store. */
  readonly folder: string;
  release(): Promise<void>;
}

function hasDied(holder: string): boolean {
  const [, itsHost, pid] = /(\w*)-(\d+)-\w+$/.exec(holder) ?? [];
  try {
    return itsHost === host && !process.kill(Number(pid), 0);
  } catch (error) {
    return systemCodeOf(error) === "ESRCH";
  }
}

const remove = (path: string) => rm(path, { recursive: true, force: true }).catch(() => undefined);

async function evict(store: string, holder: string): Promise<void> {
  const aside = join(store, `${LOCK}-gone-${holder}`);
  await rename(join(store, LOCK, holder), aside).catch(() => undefined);
  await remove(aside);
  // This fails, as it should, when somebody else has taken the lock meanwhile.
  await rmdir(join(store, LOCK)).catch(() => undefined);
}

/** What a process left beside the lock when it was killed. */
async function sweep(store: string): Promise<void> {
  for (const name of await readdir(store)) {
    if (name.startsWith(`${LOCK}-gone-`) || (name.startsWith(`${LOCK}-`) && hasDied(name)))
      await remove(join(store, name));
  }
}

/** Waits until this process is the store's only writer. */
export async function lockStore(store: string, patienceMs = PATIENCE_MS): Promise<Lock> {
  const own = `${host}-${process.pid}-${randomBytes(6).toString("hex")}`;
  const claim = join(store, `${LOCK}-${own}`);
  const firstSeen = new Map<string, number>();
  try {
    await mkdir(join(claim, own), { recursive: true });
    for (;;) {
      // A folder cannot be renamed onto one that has something in it.
      const error = await rename(claim, join(store, LOCK)).catch((error: unknown) => error);
      if (!error) break;
      const holders = await readdir(join(store, LOCK)).catch(() => undefined);
      if (!holders && !/^(ENOTEMPTY|EEXIST)$/.test(systemCodeOf(error) ?? "")) throw error;
      if (holders?.length === 0) await rmdir(join(store, LOCK)).catch(() => undefined);
      for (const holder of holders ?? []) {
        const since = firstSeen.get(holder) ?? performance.now();
        firstSeen.set(holder, since);
        if (hasDied(holder) || performance.now() - since > patienceMs) await evict(store, holder);
      }
      await sleep(10 + Math.random() * 40);
    }
  } catch (error) {
    await remove(claim);
    throw error;
  }
  await sweep(store).catch(() => undefined);
  return { folder: join(store, LOCK, own), release: () => evict(store, own) };
}
