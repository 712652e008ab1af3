import { Option } from "commander";
import type { ComposeSettings } from "../compose/cache/compose-cached.js";
import type { ProjectLoader } from "../compose/config/load-project.js";
import { type CacheFlags, cacheDirOption, cacheFolderOf, noCacheOption } from "./cache-flags.js";
import { defineCommand } from "./command.js";
import { parseOut } from "./out-path.js";
import { loaderFor, type ProjectFlags } from "./project-loader.js";
import type { Report } from "./report.js";
import { routingUrlOption, subgraphOption } from "./swap-flags.js";

type ComposeOptions = ProjectFlags &
  CacheFlags & {
    readonly out: string;
    readonly watch?: boolean;
  };

export async function composeOnce(load: ProjectLoader, out: string, settings: ComposeSettings = {}): Promise<Report> {
  const [{ InputLog }, { composeCached }, { composeAndWrite }] = await Promise.all([
    import("../compose/sources/input-log.js"),
    import("../compose/cache/compose-cached.js"),
    import("./compose-report.js"),
  ]);
  const inputs = new InputLog({ isWatched: false });
  const version = { project: await load({ files: inputs, cacheFolder: settings.cacheFolder }), inputs };
  return composeAndWrite(version, (project) => composeCached(project, settings), { ...settings, out });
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
      .addOption(cacheDirOption())
      .addOption(noCacheOption())
      .option("--all-hints", "show every warning and hint, however many there are"),
  async run(options, context) {
    const load = await loaderFor(options);
    if (!load.ok) return load;
    const { out } = options;
    const cacheFolder = cacheFolderOf(options);
    if (options.watch) {
      const { composeOnChange } = await import("./compose-watch.js");
      return composeOnChange(load.value, { out, cacheFolder }, context);
    }
    const { withProgress } = await import("./output/progress.js");
    return withProgress((onPhase) => composeOnce(load.value, out, { cacheFolder, onPhase }));
  },
});
