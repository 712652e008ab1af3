import { realpath } from "node:fs/promises";
import { relative, resolve, sep } from "node:path";
import type { SubgraphEntry } from "../../compose/config/project-config.js";
import type { Project, SubgraphInput } from "../../compose/project.js";
import { MAX_PROJECT_SIZE } from "../../compose/sources/limits.js";
import { type ReadContext, readSource } from "../../compose/sources/read-source.js";
import { allOf, type Diagnostic, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { problem, refuse } from "../../diagnostics/problem.js";
import { displayPath, type SourceText } from "../../diagnostics/source.js";
import { countOf } from "../../diagnostics/wording.js";
import type { CommitTree } from "./git/commit-tree.js";
import { gitList } from "./git/run-git.js";
import { UNKNOWN } from "./past-config.js";

/** A schema file of the work tree, with why it may stand in for its own past. */
interface Loan {
  readonly path: string;
  readonly source: SourceText;
  readonly reason: string;
}

const UNTRACKED = "is not tracked by git";

/** Those of the present schema files that git may not hold. A new file that git tracks is simply new. */
async function loansFrom({ subgraphs }: Project, tree: CommitTree): Promise<Loan[]> {
  const { listing } = tree;
  const sources = subgraphs.flatMap(({ sources }) => sources).filter(({ lineOrigins }) => !lineOrigins);
  const paths = await Promise.all(sources.map(({ file }) => realpath(file).catch(() => undefined)));
  const nameOf = (path: string) => relative(listing.root, path).split(sep).join("/");
  const absent = paths
    .filter((path) => path !== undefined)
    .filter((path) => !listing.at(path) && !tree.barrierAt(path));
  const tracked = new Set(absent.length > 0 ? await gitList(listing.root, ["ls-files", "-z"], "\0") : []);
  const untracked = absent.map(nameOf).filter((name) => !tracked.has(name));
  // With --no-index, a path inside a submodule that is new since the base is no error.
  const args = ["check-ignore", "--no-index", "-z", "--stdin"];
  const input = untracked.map((name) => `./${name}\0`).join("");
  const ignored = new Set(input ? await gitList(listing.root, args, "\0", input) : []);

  const reasonFor = (path: string) => {
    if (listing.at(path)) return "is kept in Git LFS";
    if (ignored.has(`./${nameOf(path)}`)) return "is ignored by git";
    return tree.barrierAt(path) ?? (tracked.has(nameOf(path)) ? undefined : UNTRACKED);
  };
  return sources.flatMap((source, index) => {
    const path = paths[index];
    const reason = path && reasonFor(path);
    return path && reason ? [{ path, source, reason }] : [];
  });
}

/** Why git cannot hold a subgraph's SDL, as far as its entry tells. */
function barrierIn({ schema }: SubgraphEntry): string | undefined {
  if (schema.kind === "url") return "its schema is given only by URL";
  const values = schema.kind === "inline" ? [schema.source.text] : schema.patterns.map(({ pattern }) => pattern);
  if (!values.some((value) => value.includes(UNKNOWN))) return undefined;
  return "its schema needs a variable that is not set, or a file that git does not hold";
}

/** Why the files of an entry could not be read, when that is no fault of the commit. */
function barrierBehind({ schema }: SubgraphEntry, faults: readonly Diagnostic[], tree: CommitTree): string | undefined {
  const met = faults.find(({ code }) => code === "BASE_WITHOUT_PAST");
  if (met || schema.kind !== "files") return met?.message;
  return schema.patterns.flatMap(({ pattern }) => {
    const path = resolve(schema.folder, pattern.replaceAll("\\", "/"));
    const barrier = tree.barrierAt(path);
    return barrier ? `${displayPath(path)} ${barrier}` : [];
  })[0];
}

function withoutPast(name: string, why: string, effect: string, now: SubgraphInput | undefined): Diagnostic {
  return problem("BASE_WITHOUT_PAST", `Subgraph ${name} has no past in git: ${why}. ${effect}`, {
    severity: "warning",
    locations: now?.declaredAt ? [now.declaredAt] : [],
    help: "To see its changes, give the released artifact as the base: --base FILE or --base URL.",
  });
}

interface Reading extends ReadContext {
  readonly files: CommitTree;
  readonly loans: readonly Loan[];
}

/** A subgraph's SDL at the commit. No parts at all when neither git nor the work tree has any. */
async function pastSources(
  entry: SubgraphEntry,
  now: SubgraphInput | undefined,
  context: Reading,
): Promise<Outcome<readonly SourceText[]>> {
  const { name, schema } = entry;
  const usePresent = (why: string) => {
    const effect = now
      ? "Its present SDL is used on both sides, so changes to it go unseen."
      : "It is left out, so what it gave the graph is not compared.";
    return succeed(now?.sources ?? [], [withoutPast(name, why, effect, now)]);
  };
  const barrier = barrierIn(entry);
  if (barrier) return usePresent(barrier);

  let read = await readSource(name, schema, context);
  // An untracked file that a glob picks up beside tracked ones is new, so it is lent only when the base lacks something.
  const untracked = context.loans.filter(({ reason, source }) => reason === UNTRACKED && now?.sources.includes(source));
  if (!read.ok && untracked.length > 0) {
    for (const { path, source } of untracked) context.files.lend(path, source);
    read = await readSource(name, schema, context);
  }
  if (!read.ok) {
    const hidden = barrierBehind(entry, read.diagnostics, context.files);
    return hidden ? usePresent(hidden) : read;
  }

  const sources = new Set(read.value);
  const [lent, ...more] = context.loans.filter(({ source }) => sources.has(source));
  if (!lent) return read;
  const others = more.length > 0 ? `, and git lacks ${countOf(more.length, "other file")} too` : "";
  const effect = "The present text is used on both sides, so changes to it go unseen.";
  return succeed(read.value, [withoutPast(name, `${lent.source.file} ${lent.reason}${others}`, effect, now)]);
}

function pastUrl({ name, url }: SubgraphEntry, now: SubgraphInput | undefined): { url: string; notes: Diagnostic[] } {
  if (!url.includes(UNKNOWN)) return { url, notes: [] };
  const message = `The earlier URL of ${name} needs a variable that is not set, or a file that git does not hold, so it is not compared.`;
  const details = {
    severity: "info",
    help: "To compare it, set the variable or give an artifact as the base.",
  } as const;
  return { url: now?.url ?? "", notes: now ? [problem("BASE_URL_UNKNOWN", message, details)] : [] };
}

/**
 * The subgraphs of a commit. Nothing that its config names is fetched, or read from the disk: where git has no past,
 * what `present` has already read stands in, with a warning.
 */
export async function readPastProject(
  entries: readonly SubgraphEntry[],
  tree: CommitTree,
  present: Project,
): Promise<Outcome<Project>> {
  const loans = await loansFrom(present, tree);
  for (const { path, source, reason } of loans) if (reason !== UNTRACKED) tree.lend(path, source);
  const context = { files: tree, loans, allowance: { remaining: MAX_PROJECT_SIZE } };
  const byName = new Map(present.subgraphs.map((subgraph) => [subgraph.name, subgraph]));

  const outcomes: Outcome<SubgraphInput>[] = [];
  for (const entry of entries) {
    const { name, declaredAt } = entry;
    const read = await pastSources(entry, byName.get(name), context);
    if (context.allowance.remaining < 0) return refuse("PROJECT_TOO_LARGE", "The schemas together are too large.");
    const { url, notes } = pastUrl(entry, byName.get(name));
    // Present sources that stand in are of the present kind, plain or federated.
    const now = byName.get(name);
    const adapt = read.ok && read.value === now?.sources && !now.adapt !== !entry.adapt ? now.adapt : entry.adapt;
    outcomes.push(
      read.ok ? succeed({ name, url, declaredAt, adapt, sources: read.value }, [...read.diagnostics, ...notes]) : read,
    );
  }
  const all = allOf(outcomes);
  return all.ok ? succeed({ subgraphs: all.value.filter(({ sources }) => sources.length > 0) }, all.diagnostics) : all;
}
