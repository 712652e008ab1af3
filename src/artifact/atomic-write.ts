import { randomBytes } from "node:crypto";
import { mkdir, open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { messageOf, refuse, systemCodeOf } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";

const causes: Readonly<Record<string, string>> = {
  EACCES: "you may not write to its folder",
  EPERM: "you may not write to its folder",
  EROFS: "its file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  ENOTDIR: "a part of its path is a file, not a folder",
  EEXIST: "a part of its path is a file, not a folder",
};

export function causeOfUnwritable(error: unknown): string {
  return causes[systemCodeOf(error) ?? ""] ?? messageOf(error);
}

async function replace(path: string, content: string, mode: number | undefined): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString("hex")}.tmp`);
  const file = await open(temporary, "wx");
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Replaces a file in one step: a reader, or a crash, finds the old content or the new and never a part. */
export async function writeAtomically(path: string, content: string): Promise<Outcome<undefined>> {
  const unwritable = (cause: string) =>
    refuse("FILE_UNWRITABLE", `${displayPath(path)} cannot be written: ${cause}.`, {
      help: "Mend that, or choose another path. Nothing was changed.",
    });

  // A rename would replace a symlink itself, or a device such as /dev/null.
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  if (existing && !existing.isFile()) return unwritable(`it is ${existing.isDirectory() ? "a folder" : "not a file"}`);
  try {
    await replace(target, content, existing?.mode);
    return succeed(undefined);
  } catch (error) {
    return unwritable(causeOfUnwritable(error));
  }
}
