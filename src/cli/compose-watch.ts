import { compositionSlot } from "../compose/cache/cache.js";
import type { ProjectLoader } from "../compose/config/load-project.js";
import { type ProjectVersion, watchProject } from "../compose/config/watch-project.js";
import type { Project } from "../compose/project.js";
import { Composer } from "../compose/worker/composer.js";
import { addsNothing } from "../compose/worker/early-errors.js";
import { type Diagnostic, fail } from "../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../diagnostics/problem.js";
import type { CommandContext } from "./command.js";
import { composeAndWrite } from "./compose-report.js";
import { Progress } from "./output/progress.js";
import type { WriteOptions } from "./write-artifacts.js";

const BUG_HELP =
  "This is a bug in Graphweld. Run without --watch and with GRAPHWELD_DEBUG=1, and report what it prints.";

/** The cache is written and not read: a composition is what fills the thread's memory for the next save. */
async function follow(
  version: ProjectVersion,
  composer: Composer,
  options: WriteOptions & { readonly outdated: AbortSignal },
  { emit, format }: CommandContext,
): Promise<void> {
  const { outdated, cacheFolder } = options;
  if (outdated.aborted) return;
  const progress = new Progress();
  let early: readonly Diagnostic[] = [];
  let printing = Promise.resolve();
  let keep = async () => {};
  const onErrors = (errors: readonly Diagnostic[]) => {
    early = [...version.project.diagnostics, ...errors];
    progress.clear();
    printing = printing.then(() => emit(fail(early)));
  };
  const compose = async (project: Project) => {
    const composed = await composer.compose(project, { outdated, onPhase: progress.show, onErrors });
    keep = () => compositionSlot(project, cacheFolder).write(composed);
    return composed;
  };
  const report = await composeAndWrite(version, compose, options).catch((error) =>
    outdated.aborted ? undefined : refuse("INTERNAL_ERROR", messageOf(error), { help: BUG_HELP }),
  );
  progress.clear();
  await printing;
  // An artifact that was written is always reported, even if a save came during the write.
  if (!report || (outdated.aborted && !report.ok)) return;
  if (report.ok || !addsNothing(report.diagnostics, early)) await emit(report);
  if (format === "text") process.stderr.write("Watching for changes. Ctrl-C stops.\n\n");
  await keep();
}

/** Composes after each save, until a signal ends it. A newer save cancels the work on an older one. */
export async function composeOnChange(
  load: ProjectLoader,
  options: WriteOptions,
  context: CommandContext,
): Promise<undefined> {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  const composer = new Composer();
  let outdated = new AbortController();
  let queue = Promise.resolve();
  try {
    for await (const version of watchProject(load, { signal: stop.signal })) {
      outdated.abort();
      outdated = new AbortController();
      const { signal } = outdated;
      queue = queue.then(() => follow(version, composer, { ...options, outdated: signal }, context));
    }
  } finally {
    outdated.abort();
    composer.stop();
    await queue;
  }
}
