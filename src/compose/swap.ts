import type { Artifact } from "../artifact/artifact.js";
import { after, allOf, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { sortedBy } from "../diagnostics/order.js";
import { problem, refuse } from "../diagnostics/problem.js";
import { closest, firstOf } from "../diagnostics/wording.js";
import { type Adaptation, adaptSchema } from "./config/adapt.js";
import { type LoadOptions, readSubgraphs } from "./config/load-project.js";
import type { SubgraphEntry } from "./config/project-config.js";
import { routingUrlFault } from "./config/routing-url.js";
import type { Project } from "./project.js";

/** `NAME=VALUE` on the command line. */
export interface Assignment {
  readonly name: string;
  readonly value: string;
}

export interface SwapFlags {
  /** Paths and globs, relative to the working directory. Those with one name make up one subgraph. */
  readonly subgraph?: readonly Assignment[] | undefined;
  readonly routingUrl?: readonly Assignment[] | undefined;
}

const MAX_LISTED = 10;

/** The subgraphs that an artifact carries. `shownAs` names it in locations. */
export function projectIn({ subgraphs, version }: Pick<Artifact, "subgraphs" | "version">, shownAs: string): Project {
  const revision = { kind: "artifact", id: version } as const;
  return {
    subgraphs: subgraphs.map(({ name, url, sdl, translation }) => ({
      name,
      url,
      ...(translation && { translation }),
      sources: [{ file: `${shownAs}#${name}`, text: sdl, revision }],
    })),
  };
}

/** Stricter than `closest`, for which `orders` is near `users`: all but two adjacent letters must agree. */
function isSlipFor(typed: string, known: string): boolean {
  const [a, b] = [[...typed.toLowerCase()], [...known.toLowerCase()]];
  while (a.length > 0 && a[0] === b[0]) for (const letters of [a, b]) letters.shift();
  while (a.length > 0 && a.at(-1) === b.at(-1)) for (const letters of [a, b]) letters.pop();
  return Math.max(a.length, b.length) <= Math.min(2, Math.floor(known.length / 2));
}

/** The URL of a subgraph that the artifact lacks, and that the user gave no URL for. */
function urlOfUnknown(name: string, { subgraphs }: Artifact, shownAs: string): Outcome<string> {
  const names = subgraphs.map((subgraph) => subgraph.name);
  const lacks = `${shownAs} has no subgraph named ${name}`;
  const confirm = `If ${name} is new, add --routing-url ${name}=URL.`;
  const meant = closest(
    name,
    names.filter((known) => isSlipFor(name, known)),
  );
  if (meant) return refuse("SUBGRAPH_NOT_IN_BASE", `${lacks}.`, { help: `Did you mean ${meant}? ${confirm}` });
  return succeed("", [
    problem("SUBGRAPH_NOT_IN_BASE", `${lacks}, so it is added as a new one, without a URL.`, {
      severity: "warning",
      help: `The artifact has ${firstOf(names, MAX_LISTED)}. ${confirm}`,
    }),
  ]);
}

function urlOf(name: string, artifact: Artifact, shownAs: string, flags: SwapFlags): Outcome<string> {
  const given = flags.routingUrl?.findLast((each) => each.name === name)?.value;
  const fault = given === undefined ? undefined : routingUrlFault(given);
  if (fault) return refuse("USAGE", `The --routing-url of ${name} ${fault.message}.`, { help: fault.help });
  const url = given ?? artifact.subgraphs.find((subgraph) => subgraph.name === name)?.url;
  return url === undefined ? urlOfUnknown(name, artifact, shownAs) : succeed(url);
}

/** The `adapt` block that a plain service was released with. */
function adaptationIn({ subgraphs }: Artifact, name: string, shownAs: string): Outcome<Adaptation | undefined> {
  const translation = subgraphs.find((subgraph) => subgraph.name === name)?.translation;
  if (!translation) return succeed(undefined);
  const { data: settings } = adaptSchema.safeParse(translation.adapt);
  if (settings) return succeed({ settings, places: {} });
  return refuse("USAGE", `${shownAs} adapts ${name} in a way that this version of Graphweld does not know.`, {
    help: "Use the version that composed the artifact.",
  });
}

function entriesFor(artifact: Artifact, shownAs: string, flags: SwapFlags): Outcome<SubgraphEntry[]> {
  const { subgraph: paths = [], routingUrl: urls = [] } = flags;
  const names = new Set(paths.map(({ name }) => name));
  const stray = urls.find(({ name }) => !names.has(name));
  if (stray) {
    const help = "Write --routing-url NAME=URL, with the name that --subgraph NAME=PATH has.";
    return refuse("USAGE", "A --routing-url names a subgraph that no --subgraph names.", { help });
  }
  return allOf(
    [...names].map((name): Outcome<SubgraphEntry> => {
      const url = urlOf(name, artifact, shownAs, flags);
      if (!url.ok) return url;
      const patterns = paths.filter((path) => path.name === name).map(({ value }) => ({ pattern: value }));
      const schema = { kind: "files", folder: process.cwd(), patterns } as const;
      const adapt = adaptationIn(artifact, name, shownAs);
      return adapt.ok ? succeed({ name, url: url.value, schema, adapt: adapt.value }, url.diagnostics) : adapt;
    }),
  );
}

/** An artifact's subgraphs, with some replaced or added from local files. */
export async function swapSubgraphs(
  artifact: Artifact,
  shownAs: string,
  flags: SwapFlags,
  options: LoadOptions = {},
): Promise<Outcome<Project>> {
  if (artifact.subgraphs.length === 0) {
    const message = `${shownAs} is plain supergraph SDL, which lacks the subgraphs' own SDL, so they cannot be composed again.`;
    return refuse("BASE_WITHOUT_SUBGRAPHS", message, {
      help: "Give --base an artifact that `graphweld compose` wrote.",
    });
  }
  const entries = entriesFor(artifact, shownAs, flags);
  if (!entries.ok) return entries;
  const local = after(entries.diagnostics, await readSubgraphs(entries.value, options));
  if (!local.ok) return local;
  const byName = new Map(
    [...projectIn(artifact, shownAs).subgraphs, ...local.value.subgraphs].map((subgraph) => [subgraph.name, subgraph]),
  );
  const subgraphs = sortedBy([...byName.values()], ({ name }) => name);
  return succeed({ subgraphs, narrowedTo: artifact.contract }, local.diagnostics);
}
