import { existsSync, realpathSync } from "node:fs";
import { lstat, mkdir, open, rm, rmdir } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { causeOfUnwritable } from "../artifact/atomic-write.js";
import { type Diagnostic, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem, refuse } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import { type NewFile, pathFrom } from "./draft.js";

function followLinks(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(followLinks(dirname(path)), basename(path));
}

/** Why a file cannot be created, if it cannot. A link counts as a file, even one that leads nowhere. */
export async function obstaclesTo({ path, within }: Pick<NewFile, "path" | "within">): Promise<Diagnostic[]> {
  const file = displayPath(path);
  if (await lstat(path).catch(() => undefined)) {
    const help =
      basename(path) === ".gitlab-ci.yml"
        ? "Leave out --ci, and copy node_modules/graphweld/ci/gitlab/job.yml into it."
        : "Keep it, or move it away and run init again.";
    return [problem("INIT_TARGET_EXISTS", `${file} already exists, so nothing was written.`, { help })];
  }
  const inside = pathFrom(followLinks(within), followLinks(path));
  if (!inside.startsWith("../") && !isAbsolute(inside)) return [];
  const help = "Replace the link with a folder.";
  return [problem("FILE_UNWRITABLE", `${file} cannot be written: a link leads out of the project.`, { help })];
}

/** Creates every file, or none. */
export async function writeNew(files: readonly NewFile[]): Promise<Outcome<string[]>> {
  const obstacles = (await Promise.all(files.map(obstaclesTo))).flat();
  if (obstacles.length > 0) return fail(obstacles);

  const undo: (() => Promise<void>)[] = [];
  const makeFolder = async (folder: string): Promise<void> => {
    if (existsSync(folder)) return;
    await makeFolder(dirname(folder));
    await mkdir(folder);
    undo.unshift(() => rmdir(folder));
  };
  for (const { path, text, mode } of files) {
    try {
      await makeFolder(dirname(path));
      const handle = await open(path, "wx", mode);
      undo.unshift(() => rm(path));
      await handle.writeFile(text).finally(() => handle.close());
    } catch (error) {
      for (const step of undo) await step().catch(() => undefined);
      const message = `${displayPath(path)} cannot be written: ${causeOfUnwritable(error)}.`;
      return refuse("FILE_UNWRITABLE", message, { help: "Mend that, and run init again. Nothing was written." });
    }
  }
  return succeed(files.map(({ path }) => displayPath(path)));
}
