import { parseService } from "../../compose/adapt/parse-service.js";
import type { IntrospectionSettings, Project, SubgraphInput } from "../../compose/project.js";
import { parseSubgraph } from "../../compose/sdl/parse-subgraph.js";
import { helpWithFlags } from "../../compose/sources/fetch-failure.js";
import { CONCURRENT_READS, DEFAULT_TIMEOUT_MS } from "../../compose/sources/limits.js";
import {
  after,
  type Diagnostic,
  fail,
  type Location,
  type Outcome,
  type Success,
  succeed,
} from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { compareWithServed } from "./compare.js";

interface Address {
  readonly url: string;
  readonly namedAt?: Location | undefined;
}

export interface LiveRequest {
  /** By subgraph. They replace its `routing_url`. */
  readonly addresses: ReadonlyMap<string, Address>;
  /** For every subgraph. They win over its `introspection_headers` of the same name. */
  readonly headers: Readonly<Record<string, string>>;
  /** Replaces each `introspection_timeout`. */
  readonly timeout: number | undefined;
}

type Status = "matching" | "drifted" | "unreachable" | "skipped";

export interface LiveResult {
  readonly subgraphs: readonly { readonly name: string; readonly status: Status }[];
}

const isHttp = (address: string) => /^https?:\/\//i.test(address);

async function driftOf(
  input: SubgraphInput,
  request: LiveRequest,
  own: IntrospectionSettings = {},
): Promise<Outcome<Diagnostic[]>> {
  const { name } = input;
  const { url, namedAt } = request.addresses.get(name) ?? { url: input.url, namedAt: input.declaredAt };
  const locations = namedAt ? [namedAt] : [];
  if (!isHttp(url)) {
    const help = `Give it an http(s) routing_url, or set subgraphs.${name}.url in gateway.yaml.`;
    return refuse("LIVE_URL_MISSING", `${name} has no HTTP address at which to ask it.`, { locations, help });
  }
  // A check without --live needs no HTTP client.
  const { discreetUrl } = await import("../../compose/sources/fetch-graphql.js");
  const { fetchSchema } = await import("../../compose/sources/fetch-schema.js");
  const isPlain = input.adapt !== undefined;
  const parse = isPlain ? parseService : parseSubgraph;
  const headers = { ...own.headers, ...request.headers };
  const timeout = request.timeout ?? own.timeout ?? DEFAULT_TIMEOUT_MS;
  const fetched = await fetchSchema(name, { url, shownAs: discreetUrl(url), headers, timeout, namedAt, isPlain });
  if (!fetched.ok) {
    return fail(fetched.diagnostics.map((each) => ({ ...each, help: helpWithFlags(each.help ?? "", "the config") })));
  }
  const served = parse({ name, url, sources: [fetched.value] });
  if (!served.ok) {
    const message = `The SDL that ${name} serves at ${fetched.value.file} cannot be read. ${served.diagnostics[0]?.message}`;
    return refuse("SUBGRAPH_INTROSPECTION_FAILED", message, { locations, help: "`graphweld introspect` prints it." });
  }
  const written = parse(input);
  return after(
    fetched.diagnostics,
    written.ok ? succeed(compareWithServed(written.value, served.value, isPlain)) : written,
  );
}

async function inspect(
  input: SubgraphInput,
  request: LiveRequest,
  own?: IntrospectionSettings,
): Promise<Success<Status>> {
  // SDL that was fetched, or that an artifact carries, has no file to drift from.
  if (input.sources.every(({ file, revision }) => revision || isHttp(file))) return succeed("skipped");
  const drift = await driftOf(input, request, own);
  if (!drift.ok) return succeed("unreachable", drift.diagnostics);
  return succeed(drift.value.length > 0 ? "drifted" : "matching", [...drift.diagnostics, ...drift.value]);
}

/** Compares each running subgraph with its SDL files. One that gives no answer does not stop the others. */
export async function findDrift(
  { subgraphs, introspection }: Project,
  request: LiveRequest,
): Promise<Success<LiveResult>> {
  const found: (Success<Status> & { name: string })[] = [];
  const queue = subgraphs.entries();
  const work = async (): Promise<void> => {
    for (const [index, input] of queue) {
      found[index] = { name: input.name, ...(await inspect(input, request, introspection?.get(input.name))) };
    }
  };
  await Promise.all(Array.from({ length: CONCURRENT_READS }, work));
  return succeed(
    { subgraphs: found.map(({ name, value }) => ({ name, status: value })) },
    found.flatMap(({ diagnostics }) => diagnostics),
  );
}
