import { InvalidArgumentError, Option } from "commander";
import type { MockChoice } from "../dev/subgraphs/stand-ins.js";
import { allOf, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { isStandardInput } from "../diagnostics/text-file.js";
import { engineNames } from "../gateway/engine/engines.js";
import { type CacheFlags, cacheDirOption, cacheFolderOf, noCacheOption } from "./cache-flags.js";
import { type CommandContext, defineCommand } from "./command.js";
import { reportOfEvent } from "./dev-report.js";
import { loaderFor, narrowedLoader, type ProjectFlags } from "./project-loader.js";
import type { Report } from "./report.js";
import { routingUrlOption, subgraphOption } from "./swap-flags.js";

/** Files are looked at this often even without `--poll`, in case an event was lost. */
const LAZY_POLL_MS = 1000;
const POLL_MS = 200;

type DevFlags = ProjectFlags &
  CacheFlags & {
    readonly gatewayConfig?: string;
    readonly contract?: string;
    readonly engine?: string;
    readonly host?: string;
    readonly port?: string;
    readonly poll?: boolean;
    readonly mock?: boolean | readonly string[];
  };

function parseNames(text: string, earlier: unknown): string[] {
  const names = text.split(",").map((name) => name.trim());
  if (names.includes("")) throw new InvalidArgumentError("Name subgraphs, as in users,reviews.");
  return [...(Array.isArray(earlier) ? earlier : []), ...names];
}

function mockChoiceOf({ mock }: DevFlags): MockChoice {
  if (typeof mock === "boolean") return mock ? "all" : "none";
  return mock ?? "missing";
}

/** What no later save is likely to mend: a wrong URL in a flag, or the wrong folder. */
async function checkFlags({ routingUrl = [], base, config }: DevFlags): Promise<Outcome<unknown>> {
  const { httpUrlFault } = await import("../config/http-url.js");
  const urls = routingUrl.map(({ name, value }) => {
    const fault = httpUrlFault(value);
    return fault ? refuse("USAGE", `The --routing-url of ${name} ${fault.message}.`, fault) : succeed(undefined);
  });
  if (base !== undefined) return allOf(urls);
  if (isStandardInput(config))
    return refuse("USAGE", "Standard input cannot be watched.", { help: "Give --config a file." });
  const { readProjectConfig } = await import("../compose/config/project-config.js");
  const { diskTree } = await import("../compose/sources/file-tree.js");
  const read = await readProjectConfig(config, { env: process.env, files: diskTree });
  const [first] = read.diagnostics;
  return !read.ok && first?.code === "FILE_NOT_FOUND" && first.locations.length === 0 ? read : allOf(urls);
}

async function runDevCommand(flags: DevFlags, { emit, format }: CommandContext): Promise<Report | undefined> {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => stop.abort());
  const { gatewayConfig, engine, host, port, routingUrl = [], subgraph } = flags;
  const swapped = routingUrl.filter(({ name }) => subgraph?.some((local) => local.name === name));
  const checked = await checkFlags(flags);
  if (!checked.ok) return checked;
  const load = await loaderFor({ ...flags, routingUrl: swapped.length > 0 ? swapped : undefined });
  if (!load.ok) return load;

  const { runDev } = await import("../dev/dev.js");
  let printing = Promise.resolve();
  const ran = await runDev({
    load: flags.contract === undefined ? load.value : narrowedLoader(load.value, flags.contract),
    flags: { config: gatewayConfig, engine, host, port },
    env: process.env,
    routingUrls: routingUrl,
    mock: mockChoiceOf(flags),
    pollMs: flags.poll ? POLL_MS : LAZY_POLL_MS,
    signal: stop.signal,
    cacheFolder: cacheFolderOf(flags),
    tell(event) {
      const report = reportOfEvent(event);
      printing = printing.then(async () => {
        if (format === "text" && (report.diagnostics.length > 0 || report.changes?.length)) process.stdout.write("\n");
        await emit(report);
      });
    },
  });
  if (!ran.ok) return ran;

  // A connection that is still being opened cannot be cancelled, and would keep the process alive.
  await printing;
  await new Promise((resolve) => process.stdout.write("", resolve));
  return process.exit(0);
}

export const devCommand = defineCommand<DevFlags>({
  name: "dev",
  description: "Watch, compose and serve, with an explorer page and mocks for the subgraphs that are not running.",
  examples: [
    "graphweld dev",
    "graphweld dev --mock payments,email --port 4100",
    "graphweld dev --base store#staging --subgraph reviews=schema.graphql --routing-url reviews=http://localhost:4004",
  ],
  configure: (command) =>
    command
      .option("--config <file>", "the file that lists the subgraphs", "subgraphs.yaml")
      .option("--gateway-config <file>", "the gateway's settings (default: gateway.yaml if it exists)")
      .addOption(
        new Option(
          "--base <artifact>",
          "take the other subgraphs from this artifact or store, with --subgraph, and read no config",
        ).conflicts("config"),
      )
      .addOption(subgraphOption())
      .addOption(routingUrlOption("send a subgraph's requests to this URL"))
      .addOption(new Option("--contract <name>", "serve this contract, and not the whole graph").conflicts("base"))
      .option("--mock [names...]", "mock these subgraphs even when they run, or all if none is named", parseNames)
      .option("--no-mock", "mock nothing: a subgraph that is not running gives errors")
      .option("--poll", "look at the files five times a second, for volumes that send no events")
      .option("--engine <name>", `what runs operations: ${engineNames.join(", ")}`)
      .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
      .option("--port <number>", "the port to listen on, or 0 for any (default: 4000)")
      .addOption(cacheDirOption())
      .addOption(noCacheOption())
      .option("--all-hints", "show every warning, hint and safe change, however many there are"),
  run: runDevCommand,
});
