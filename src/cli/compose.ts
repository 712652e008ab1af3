import { Option } from "commander";
import type { ProjectLoader } from "../compose/config/load-project.js";
import type { ProjectVersion } from "../compose/config/watch-project.js";
import { after, fail, hasErrors } from "../diagnostics/diagnostic.js";
import { messageOf, refuse } from "../diagnostics/problem.js";
import { displayPath } from "../diagnostics/source.js";
import { countOf } from "../diagnostics/wording.js";
import { type CommandContext, defineCommand } from "./command.js";
import { judgeOut, parseOut } from "./out-path.js";
import { loaderFor, type ProjectFlags } from "./project-loader.js";
import type { Report } from "./report.js";
import { routingUrlOption, subgraphOption } from "./swap-flags.js";

type ComposeOptions = ProjectFlags & {
  readonly out: string;
  readonly watch?: boolean;
};

async function composeAndWrite({ project, inputs }: ProjectVersion, out: string): Promise<Report> {
  const artifact = displayPath(out);
  const findings = await judgeOut(out, inputs);
  if (hasErrors(findings)) return fail([...project.diagnostics, ...findings]);
  if (!project.ok) return project;

  const { composeProject } = await import("../compose/compose.js");
  const composed = after(project.diagnostics, composeProject(project.value));
  if (!composed.ok) return composed;

  const { writeArtifacts } = await import("./write-artifacts.js");
  const written = after(
    [...composed.diagnostics, ...findings],
    await writeArtifacts(composed.value, project.value, out, inputs),
  );
  if (!written.ok) return written;

  const { version, digest, subgraphs, contract } = composed.value;
  const contracts = written.value;
  const cut = contract ? `, cut to contract ${contract.name}` : "";
  return {
    ...written,
    data: {
      version,
      digest,
      artifact,
      subgraphs: subgraphs.map(({ name }) => name),
      contract: contract?.name,
      contracts,
    },
    summary: [
      `Composed ${countOf(subgraphs.length, "subgraph")} into ${artifact}${cut}, version ${version}.`,
      ...contracts.map((each) => `Cut contract ${each.name} into ${each.artifact}, version ${each.version}.`),
    ].join("\n"),
  };
}

export async function composeOnce(load: ProjectLoader, out: string): Promise<Report> {
  const { InputLog } = await import("../compose/sources/input-log.js");
  const inputs = new InputLog();
  return composeAndWrite({ project: await load({ files: inputs }), inputs }, out);
}

async function composeOnChange(load: ProjectLoader, out: string, { emit, format }: CommandContext): Promise<undefined> {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  const { watchProject } = await import("../compose/config/watch-project.js");
  for await (const version of watchProject(load, { signal: stop.signal })) {
    const help =
      "This is a bug in Graphweld. Run without --watch and with GRAPHWELD_DEBUG=1, and report what it prints.";
    await emit(
      await composeAndWrite(version, out).catch((error) => refuse("INTERNAL_ERROR", messageOf(error), { help })),
    );
    if (format === "text") process.stderr.write("Watching for changes. Ctrl-C stops.\n\n");
  }
}

export const composeCommand = defineCommand<ComposeOptions>({
  name: "compose",
  description:
    "Compose the subgraphs, report their conflicts, and write the supergraph artifact and one for each contract.",
  examples: [
    "graphweld compose",
    "graphweld compose --config graph/subgraphs.yaml --out build/supergraph.json",
    "graphweld compose --watch",
    "graphweld compose --base released.json --subgraph reviews=schema.graphql",
  ],
  forCi: true,
  configure: (command) =>
    command
      .option("--config <file>", "the file that lists the subgraphs, or - for standard input", "subgraphs.yaml")
      .option("--out <file>", "where to write the artifact", parseOut, "supergraph.json")
      .addOption(
        new Option(
          "--base <artifact>",
          "take the subgraphs from this artifact, a file or a URL, and read no config",
        ).conflicts("config"),
      )
      .addOption(subgraphOption())
      .addOption(routingUrlOption())
      .option("--watch", "compose again whenever the config or a schema file changes")
      // Nothing is cached, so every run keeps this flag's promise.
      .option("--no-cache", "reuse nothing from an earlier run (nothing is cached at present)")
      .option("--all-hints", "show every warning and hint, however many there are"),
  async run(options, context) {
    const load = await loaderFor(options);
    if (!load.ok) return load;
    return options.watch ? composeOnChange(load.value, options.out, context) : composeOnce(load.value, options.out);
  },
});
