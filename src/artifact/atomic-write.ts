import { randomBytes } from "node:crypto";
import { mkdir, open, readlink, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { type Failure, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, refuse, systemCodeOf } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";

const causes: Readonly<Record<string, string>> = {
  EACCES: "you may not write to its folder",
  EPERM: "you may not write to its folder",
  EROFS: "its file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  ENOTDIR: "a part of its path is a file, not a folder",
  ELOOP: "its symbolic links form a loop",
  EEXIST: "a part of its path is a file, not a folder",
};

export function causeOfUnwritable(error: unknown): string {
  return causes[systemCodeOf(error) ?? ""] ?? messageOf(error);
}

interface Staged {
  readonly path: string;
  readonly target: string;
  readonly temporary: string;
}

function unwritable(path: string, cause: string, effect = "Nothing was changed."): Failure {
  return refuse("FILE_UNWRITABLE", `${displayPath(path)} cannot be written: ${cause}.`, {
    help: `Mend that, or choose another path. ${effect}`,
  });
}

/** Where a path leads, also through a link whose target does not exist yet. */
async function targetOf(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (systemCodeOf(error) === "ELOOP") throw error;
    const link = await readlink(path).catch(() => undefined);
    return link === undefined ? path : targetOf(resolve(await realpath(dirname(path)), link));
  }
}

/** Writes the content beside its target, and adds it to `staged` as soon as there is something to clean up. */
async function stage(path: string, content: string, staged: Staged[]): Promise<void> {
  // A rename would replace a symlink itself, or a device such as /dev/null.
  const target = await targetOf(path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) throw new Error(`it is ${existing.isDirectory() ? "a folder" : "not a file"}`);

  await mkdir(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target)}.${randomBytes(6).toString("hex")}.tmp`);
  const file = await open(temporary, "wx");
  staged.push({ path, target, temporary });
  try {
    if (existing) await file.chmod(existing.mode);
    await file.writeFile(content);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Replaces several files, each in one step, and none before all of the contents are on the disk. */
export async function writeTogether(contents: ReadonlyMap<string, string>): Promise<Outcome<undefined>> {
  const staged: Staged[] = [];
  const replaced: string[] = [];
  let current = "";
  try {
    for (const [path, content] of contents) {
      current = path;
      await stage(path, content, staged);
    }
    for (const { path, target, temporary } of staged) {
      current = path;
      await rename(temporary, target);
      replaced.push(displayPath(path));
    }
    return succeed(undefined);
  } catch (error) {
    await Promise.allSettled(staged.map(({ temporary }) => rm(temporary, { force: true })));
    const effect = replaced.length > 0 ? `Already replaced: ${replaced.join(", ")}.` : undefined;
    return unwritable(current, causeOfUnwritable(error), effect);
  }
}

/** Replaces a file in one step: a reader, or a crash, finds the old content or the new and never a part. */
export function writeAtomically(path: string, content: string): Promise<Outcome<undefined>> {
  return writeTogether(new Map([[path, content]]));
}
